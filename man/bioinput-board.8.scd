bioinput-board(8)

# NAME

bioinput-board - enable the device tree overlay for an ADS129x

@HELP@

# FILES

_/boot/firmware/config.txt_, _/boot/firmware/overlays/_
	On a Raspberry Pi. Older images have them in _/boot_.

_/boot/uEnv.txt_, _/lib/firmware/ads129x-bone.dtbo_
	On a BeagleBone.

# SEE ALSO

*bioinput*(1), _@DOCDIR@/hardware.md_
