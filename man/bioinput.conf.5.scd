bioinput.conf(5)

# NAME

bioinput.conf - settings of bioinputd

# SYNOPSIS

_/etc/bioinput/bioinput.conf_++
_/etc/bioinput/bioinput.conf.d/\*.conf_

# DESCRIPTION

These are INI files. The drop-ins go over the main file, and changes made with the panel or with
*bioinput set* go over those. The profile gives the defaults for whatever none of them sets.
*bioinputd --check* checks the files.

# SETTINGS

Each is shown with its default.

@SETTINGS@

# SEE ALSO

*bioinput*(1), *bioinputd*(8)
