// SPDX-License-Identifier: GPL-2.0-or-later
/* Tests that the daemon may use the chip and uinput, and that a desktop will use its pointer. */

#include <grp.h>
#include <limits.h>
#include <pwd.h>
#include <sys/stat.h>
#include <systemd/sd-device.h>

#include "base/text.h"
#include "doctor/probes.h"
#include "doctor/steps.h"

#define SERVICE_USER "bioinput"
#define MAX_GROUPS 64

void examine_library(struct findings *findings, const struct iio_context *context)
{
	unsigned int major, minor, server_major = 0, server_minor = 0;
	char tag[8];

	iio_library_get_version(&major, &minor, tag);
	if (major != 0 || minor < 24) {
		step_warning(findings, "libiio", "Version %u.%u is untested. Install 0.24 to 0.26.",
			     major, minor);
	} else if (streq(iio_context_get_name(context), "local")) {
		step_ok(findings, "libiio", "Version %u.%u.", major, minor);
	} else {
		bool old;

		iio_context_get_version(context, &server_major, &server_minor, tag);
		old = server_major == 0 && server_minor < 25;
		finding(findings, old ? VERDICT_WARNING : VERDICT_OK, "libiio",
			"Version %u.%u here, and iiod %u.%u.%s", major, minor, server_major,
			server_minor,
			old ? " That iiod drops its clients when the chip pauses, so the daemon "
			      "must connect again. 0.25 does not." :
			      "");
	}
}

static bool is_in_group(const struct passwd *user, gid_t group)
{
	gid_t groups[MAX_GROUPS];
	int count = MAX_GROUPS;

	getgrouplist(user->pw_name, user->pw_gid, groups, &count);
	for (int i = 0; i < MIN(count, MAX_GROUPS); i++) {
		if (groups[i] == group)
			return true;
	}
	return false;
}

/* Not access(), which would test the caller's rights, often root's, and not the service's. */
static bool service_may_use(struct findings *findings, const char *path)
{
	const struct passwd *user = getpwnam(SERVICE_USER);
	struct stat file;

	if (!user)
		return step_failed(findings, "Rights",
				   "There is no user " SERVICE_USER
				   ". Run \"sudo systemd-sysusers\".");
	if (stat(path, &file) == 0) {
		int shift = file.st_uid == user->pw_uid	   ? 6 :
			    is_in_group(user, file.st_gid) ? 3 :
							     0;

		if ((file.st_mode >> shift & 06) == 06)
			return true;
	}
	return step_failed(findings, "Rights",
			   "The service may not use %s. Check that 70-bioinput.rules is installed "
			   "and that no later rule overrides it, then run \"sudo udevadm trigger "
			   "--action=add\".",
			   path);
}

bool examine_chip_access(struct findings *findings, const struct chip *chip)
{
	const char *id = iio_device_get_id(chip->device);
	char node[64], setting[PATH_MAX];
	struct probe_text reader;

	snprintf(node, sizeof(node), "/dev/%s", id);
	snprintf(setting, sizeof(setting), "/sys/bus/iio/devices/%s/buffer/enable", id);
	if (service_may_use(findings, node) && service_may_use(findings, setting))
		step_ok(findings, "Rights", "The service may use %s.", node);
	if (access(node, R_OK | W_OK) < 0)
		return step_failed(findings, "Rights", "You may not use %s. Run this with sudo.",
				   node);

	reader = probe_reader(node);
	if (reader.text[0])
		return step_failed(findings, "Readers",
				   "%s is reading the chip, which allows one reader. Stop it. To "
				   "inspect beside the daemon, use bioinput-inspect.",
				   reader.text);
	return true;
}

void examine_uinput(struct findings *findings)
{
	if (access("/sys/class/misc/uinput", F_OK) < 0)
		step_failed(findings, "Rights",
			    "The uinput module is not loaded. Run \"sudo modprobe uinput\".");
	else if (service_may_use(findings, "/dev/uinput"))
		step_ok(findings, "Rights", "The service may use /dev/uinput.");
}

static bool is_pointer(sd_device *event)
{
	const char *name;
	sd_device *input;

	return sd_device_get_parent(event, &input) >= 0 &&
	       sd_device_get_sysattr_value(input, "name", &name) >= 0 &&
	       streq(name, "bioinput pointer");
}

/* libinput goes by udev's tags. With an output other than uinput there is nothing to report. */
static void examine_pointer(struct findings *findings)
{
	_cleanup_(sd_device_enumerator_unrefp) sd_device_enumerator *events = NULL;
	const char *node, *value;
	sd_device *event = NULL;

	if (sd_device_enumerator_new(&events) >= 0 &&
	    sd_device_enumerator_add_match_subsystem(events, "input", true) >= 0 &&
	    sd_device_enumerator_add_match_sysname(events, "event*") >= 0)
		event = sd_device_enumerator_get_device_first(events);
	while (event && !is_pointer(event))
		event = sd_device_enumerator_get_device_next(events);
	if (!event || sd_device_get_devname(event, &node) < 0)
		return;

	if (sd_device_get_property_value(event, "ID_INPUT_MOUSE", &value) < 0 ||
	    sd_device_get_property_value(event, "LIBINPUT_IGNORE_DEVICE", &value) >= 0)
		step_failed(findings, "Pointer",
			    "Desktops will ignore %s. \"udevadm test-builtin input_id\" tags it as "
			    "a mouse; look for a local udev rule that undoes that.",
			    node);
	else if (geteuid() == 0 && !probe_reader(node).text[0])
		step_warning(
			findings, "Pointer",
			"No desktop has opened %s, so clicks go nowhere yet. Log in to one, or "
			"send them over USB.",
			node);
	else
		step_ok(findings, "Pointer", "%s is a mouse.", node);
}

void examine_daemon(struct findings *findings, json_object *status)
{
	json_object *problems = json_member(status, "problems", json_type_array);

	if (!status) {
		step_warning(
			findings, "Daemon",
			"bioinputd is not running. Start it with \"sudo systemctl enable --now "
			"bioinputd\".");
		return;
	}
	step_ok(findings, "Daemon", "bioinputd %s is running.", json_text(status, "version") ?: "");
	for (size_t i = 0; i < json_length(problems); i++) {
		json_object *problem = json_object_array_get_idx(problems, i);

		/* The other steps have said more about the source. */
		if (!streq(json_text(problem, "part") ?: "", "source"))
			step_warning(findings, "Daemon", "%s", json_text(problem, "message") ?: "");
	}
	examine_pointer(findings);
}
