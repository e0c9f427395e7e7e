bioinput-overlay(1)

# NAME

bioinput-overlay - show bioinput's boards over the desktop

@HELP@

# SEE ALSO

*bioinput*(1), *bioinput.conf*(5)
