bioinput-panel(1)

# NAME

bioinput-panel - the carer's web page for bioinput

@HELP@

# SHARING

It listens on loopback until *bioinput panel --share* opens it to the home network, over plain HTTP.
*bioinput panel --unshare* closes it again.

# FILES

_/etc/systemd/system/bioinput-panel.socket.d/share.conf_
	Present while it is shared.

_/var/lib/bioinput-panel_
	The link's secret, and the recordings.

# SEE ALSO

*bioinput*(1), *bioinputd*(8)
