# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash

# werrors GOAL: how often the compiler would be told to stop at a warning.
werrors() {
	env -u WERROR make -n -W daemon/base/log.c "$1" | grep -c -- '-Werror.*daemon/base/log.c'
}
equal "a warning stops the checks, and not a user's build" "1 0" "$(werrors check-cli) $(werrors all)"

root=$WORK/root
# sudo keeps a strict umask, and the daemon must still be able to read its profiles.
check "make install works with DESTDIR" eval "(umask 077 && make -s install DESTDIR='$root')"
finds_nothing "no place-holder is left" grep -rIlE '@[A-Z]+DIR@|@VERSION@' "$root"
prints_nothing "nothing is writable by others, or unreadable" \
	find "$root" -mindepth 1 ! -type l \( -perm /022 -o ! -perm -004 \)

missing_programs() {
	grep -rhoE '/usr/local/[^ ]*/bioinput[a-z-]*' "$root/usr/local/lib/systemd" | sort -u |
		while read -r path; do [ -x "$root$path" ] || echo "$path"; done
}
prints_nothing "every program that a unit runs is installed" missing_programs

programs_without_a_page() {
	for program in "$root"/usr/local/{s,}bin/*; do
		compgen -G "$root/usr/local/share/man/man*/${program##*/}.[18]" >/dev/null || echo "$program"
	done
}
prints_nothing "every program has a manual page" programs_without_a_page

bioinput=$root/usr/local/bin/bioinput
page=$(sed 's/\\&//g; s/\\-/-/g' "$root/usr/local/share/man/man1/bioinput.1")
commands_and_options() {
	"$bioinput" --help | awk '/^  [a-z]/ { print $1 }' | while read -r name; do
		echo "bioinput $name"
		"$bioinput" "$name" --help | awk '/^  --/ && $1 != "--help" { print $1 }' || return
	done
}
while read -r word; do
	[[ $page == *"\\fB$word"* ]] || echo "$word"
done < <(listed commands_and_options) >"$WORK/undocumented"
prints_nothing "bioinput(1) has every command and option" cat "$WORK/undocumented"
check "bioinput.conf(5) has the settings" \
	grep -q 'Sensitivity=\\fR5' "$root/usr/local/share/man/man5/bioinput.conf.5"

version=$("$bioinput" --version | cut -d' ' -f2)
same "the packages have the programs' version" "$version" "$(dpkg-parsechangelog -S Version)"
same "debian/control asks for the libraries that the build needs" \
	"$(cat packages/{build,displays}.txt | grep -- '-dev$' | sort)" \
	"$(grep -oP '^ \K\S+-dev\b' debian/control | sort)"
source=$root/usr/src/bioinput-$version
same "DKMS gets the driver's sources, and not the emulator's" \
	"$(cd kernel && echo ./*.c)" \
	"$(grep -oE '[a-z0-9-]+\.o\b' "$source/Kbuild" | grep -vx ads129x.o | sed 's|\(.*\)\.o|./\1.c|' | sort | xargs)"

echo Profile=hold >>"$root/etc/bioinput/bioinput.conf"
must make -s install DESTDIR="$root"
check "installing again keeps the settings" grep -x Profile=hold "$root/etc/bioinput/bioinput.conf"
make -s uninstall DESTDIR="$root"
equal "make uninstall leaves only the settings" etc/bioinput/bioinput.conf \
	"$(find "$root" ! -type d -printf '%P\n')"
