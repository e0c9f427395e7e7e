bioinput(1)

# NAME

bioinput - set up and inspect the muscle and brain switch

# SYNOPSIS

*bioinput* _COMMAND_ [_OPTION_]...

# DESCRIPTION

*bioinput* talks to *bioinputd*(8), and runs its detectors on recordings. Commands that talk to
the daemon are for root and the *bioinput* group. Results go to standard output and messages to
standard error.

# COMMANDS

@COMMANDS@

# EXIT STATUS

0 for success, 1 for a failure, and 2 for wrong usage.

# SEE ALSO

*bioinput.conf*(5), *bioinputd*(8), *bioinput-board*(8), and the manual in
_@DOCDIR@_.
