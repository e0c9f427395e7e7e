// SPDX-License-Identifier: GPL-2.0-or-later
/* Tests that the module is installed, a chip is declared, and the driver has bound to it. */

#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <sys/utsname.h>

#include "base/file.h"
#include "base/text-file.h"
#include "base/text.h"
#include "doctor/probes.h"
#include "doctor/steps.h"

#define DRIVER "ads129x"
#define MAINLINE_DRIVER "ads1298"
#define SPI_BUS "/sys/bus/spi"

static bool is_registered(const char *driver)
{
	char path[64];

	snprintf(path, sizeof(path), SPI_BUS "/drivers/%s", driver);
	return access(path, F_OK) == 0;
}

static bool is_installed(const char *release)
{
	_cleanup_(text_file_closep) struct text_file *modules = NULL;
	char path[PATH_MAX], *line;
	struct error error;

	snprintf(path, sizeof(path), "/lib/modules/%s/modules.dep", release);
	if (text_file_open(path, 0, &modules, &error) < 0)
		return false;
	while (text_file_next(modules, &line, &error) > 0) {
		if (strstr(line, "/" DRIVER ".ko"))
			return true;
	}
	return false;
}

static bool examine_module(struct findings *findings)
{
	struct utsname system;

	uname(&system);
	if (is_registered(DRIVER))
		return step_ok(findings, "Module", DRIVER " is loaded.");
	if (is_registered(MAINLINE_DRIVER))
		return step_ok(findings, "Module", "Mainline's ti-ads1298 is loaded.");
	if (is_installed(system.release))
		return step_ok(findings, "Module", DRIVER " is installed, but not loaded.");
	return step_failed(findings, "Module",
			   DRIVER " is not built for Linux %s. Install linux-headers-%s and "
				  "bioinput-dkms, then run \"sudo dkms autoinstall\".",
			   system.release, system.release);
}

static bool report_no_overlay(struct findings *findings)
{
	struct probe_text model = probe_file("/proc/device-tree/model");
	const char *cure = "Describe the chip in the board's device tree; see hardware.md.";

	if (strstr(model.text, "Raspberry Pi"))
		cure = "Run \"sudo bioinput-board rpi\", or pieeg or pieeg-16, and reboot. If that "
		       "is done, \"sudo vclog --msg\" says why the firmware refused it.";
	else if (strstr(model.text, "BeagleBone"))
		cure = "Run \"sudo bioinput-board beaglebone\" and reboot. If that is done, an old "
		       "U-Boot on the eMMC may be ignoring /boot/uEnv.txt.";
	else if (!model.text[0])
		cure = "This computer has no device tree. For a chip on another board, set "
		       "Source.Location=ip:HOST.";
	return step_failed(findings, "Overlay", "No ADS129x is declared on any SPI bus. %s", cure);
}

/* Has the kernel probe again: a wire may have been mended, and if not, the driver logs why. */
static struct probe_text probe_again(const char *name)
{
	_cleanup_(closep) int log = probe_log_open();
	_cleanup_(closep) int request = open(SPI_BUS "/drivers_probe", O_WRONLY | O_CLOEXEC);

	file_write_all(request, name, strlen(name));
	return probe_log_error(log);
}

static bool explain_unbound(struct findings *findings, const char *device)
{
	const char *name = basename(device);
	struct probe_text result = probe_again(name);
	const char *message = result.text;

	/* It has only just bound, so udev and the daemon are not ready for the later steps. */
	if (probe_driver(device).text[0])
		return step_failed(findings, "Chip ID",
				   "%s had no driver, but answers now. If you mended nothing, its "
				   "supply may come up too late at boot.",
				   name);
	if (!is_registered(DRIVER))
		return step_failed(findings, "Chip ID",
				   "%s has no driver. Run \"sudo modprobe " DRIVER "\".", name);
	if (geteuid() != 0)
		return step_failed(findings, "Chip ID",
				   "The driver did not take %s. Run this with sudo to learn why.",
				   name);
	if (!*message)
		return step_failed(
			findings, "Chip ID",
			"%s is waiting for a pin, supply or clock, which another overlay "
			"may hold. See \"dmesg\" and /sys/kernel/debug/devices_deferred.",
			name);
	return step_failed(findings, "Chip ID", "%s: %s.%s", name, message,
			   strstr(message, "(ID ") ?
				   " See that DIN and DOUT are not swapped, and try speed=1000000; "
				   "a Pi 5 can need a slower clock than a Pi 4." :
				   "");
}

static bool examine_binding(struct findings *findings, const char *device)
{
	const char *name = basename(device);

	if (!probe_driver(device).text[0])
		return explain_unbound(findings, device);
	if (streq(probe_driver(device).text, MAINLINE_DRIVER))
		step_warning(findings, "Module",
			     "%s is on mainline's driver, which reports neither detached leads nor "
			     "lost frames. Install bioinput-dkms and reboot.",
			     name);
	return true;
}

static bool is_ads129x(const char *device)
{
	return text_after(probe_file("%s/modalias", device).text, "spi:ads129");
}

bool examine_kernel(struct findings *findings)
{
	_cleanup_(globfree) glob_t devices = {};
	bool good = examine_module(findings);
	char declared[256] = "";

	glob(SPI_BUS "/devices/*", 0, NULL, &devices);
	for (size_t i = 0; i < devices.gl_pathc; i++) {
		if (is_ads129x(devices.gl_pathv[i]))
			TEXT_APPEND(declared, "%s%s", *declared ? " and " : "",
				    basename(devices.gl_pathv[i]));
	}
	if (!*declared)
		return report_no_overlay(findings);
	step_ok(findings, "Overlay", "An ADS129x is declared as %s.", declared);

	for (size_t i = 0; good && i < devices.gl_pathc; i++)
		good = !is_ads129x(devices.gl_pathv[i]) ||
		       examine_binding(findings, devices.gl_pathv[i]);
	return good;
}
