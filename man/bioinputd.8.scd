bioinputd(8)

# NAME

bioinputd - mouse and keyboard from muscle and brain signals

@HELP@

# SERVICE

_bioinputd.service_ starts it at boot as the user *bioinput*, and starts it again if it dies or
hangs. *systemctl reload bioinputd* reads the settings again.

_bioinput-backup-alarm.service_ sounds the alarm when it cannot start. Any key or mouse button
silences that, and so does *bioinput alarm clear*.

# FILES

_/etc/bioinput/_
	The settings; see *bioinput.conf*(5).

_/var/lib/bioinput/_
	What is tuned or learned: changed settings, models, boards and words.

_@DATADIR@/_
	The shipped profiles and boards.

# SEE ALSO

*bioinput*(1), *bioinput-inspect*(8)
