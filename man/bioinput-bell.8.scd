bioinput-bell(8)

# NAME

bioinput-bell - bioinput's alarm on a nurse-call relay, a wireless bell or MQTT

@HELP@

# THE LINE

The line is active, and the relay energised, while *bioinputd* answers and no
alarm sounds. Wire the call to the normally closed contact, so that a loss of
power calls too. Stopping or restarting the service calls; reloading it does
not. Read @DOCDIR@/bell.md before connecting anything.

# FILES

_/etc/bioinput/mqtt-password_
	The password of *Mqtt.User*. Let only the user bioinput-bell read it.

_/var/lib/bioinput-bell/settings.conf_
	The settings that the daemon last gave, for when it cannot start.

# SEE ALSO

*bioinput*(1), *bioinput.conf*(5), *bioinputd*(8)
