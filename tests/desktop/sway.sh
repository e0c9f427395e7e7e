# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# sway with libinput, drawing in software on a screen that nobody sees, and foot.
DESKTOP=sway

take_screenshot() {
	XDG_RUNTIME_DIR=/run/session WAYLAND_DISPLAY=wayland-1 grim -l 1 "$1" && look "$@"
}

cat >"$WORK/sway.conf" <<END
output * resolution ${WIDTH}x$HEIGHT@30Hz
input type:keyboard xkb_layout es
default_border none
xwayland disable
swaybg_command -
exec foot -o pad=0x0 -o workers=0 /opt/tests/desktop/terminal $RECEIVED
exec bioinput-overlay
END

begin_session
in_session sway -E WLR_BACKENDS=headless,libinput -E WLR_RENDERER=pixman -E WLR_HEADLESS_OUTPUTS=1 \
	sway -c "$WORK/sway.conf"
use_the_desktop
end_session
