bioinput-panel(1)

# NAME

bioinput-panel - the carer's web page for bioinput

@HELP@

# SEE ALSO

*bioinput*(1), *bioinputd*(8)
