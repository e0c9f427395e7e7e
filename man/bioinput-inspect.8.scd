bioinput-inspect(8)

# NAME

bioinput-inspect - run libiio's tools beside bioinputd

@HELP@

# SEE ALSO

*bioinputd*(8), *iio_readdev*(1)
