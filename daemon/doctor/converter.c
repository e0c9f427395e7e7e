// SPDX-License-Identifier: GPL-2.0-or-later
/* The chip against its datasheet: TI's SBAS459K for the ADS1298, and SBAS499C for the ADS1299. */

#include <math.h>

#include "base/clock.h"
#include "base/text.h"
#include "doctor/probes.h"
#include "doctor/steps.h"
#include "signal/running.h"

#define BLOCK_SECONDS 0.02
/* The internal oscillator's tolerance over temperature, and a little for the measurement. */
#define RATE_TOLERANCE 0.03
/* Above this rate the chip's resolution drops, so codes move in coarse steps. */
#define COARSE_RATE 7000

#define SLOWEST_RATE 250
/* At the slowest rate, this is one period of the test signal whatever the clock. */
#define MEASURED_FRAMES 256
#define TEST_SIGNAL_SHARE (1.0 / 2400)
#define TEST_SIGNAL_TOLERANCE 0.04
#define SUPPLY_TOLERANCE 0.02

#define THERMOMETER_UV_AT_25_C 145300
#define THERMOMETER_UV_PER_C 490
/* The ADS1298's higher reference is 4 V, and needs this AVDD. */
#define HIGH_REFERENCE_ABOVE_UV 3.5e6
#define HIGH_REFERENCE_LEAST_AVDD 4.4

/* Typical noise is that of shorted inputs at the slowest rate and the highest gain. */
struct family {
	int highest_gain;
	double noise_uv, least_avdd;
};

static const struct family ads1298 = { .highest_gain = 12, .noise_uv = 0.4, .least_avdd = 2.7 };
static const struct family ads1299 = { .highest_gain = 24, .noise_uv = 0.14, .least_avdd = 4.75 };

/* The driver's fault counters, and the advice for each. */
static const struct {
	const char *attribute, *cure;
} faults[] = {
	{ "fault_resets", "The chip reset itself: check its supplies, and RESET and PWDN." },
	{ "fault_spi_errors", "The SPI controller reports errors: see \"dmesg\"." },
	{ "fault_bad_status", "Frames arrive damaged: shorten the SCLK, DOUT and ground wires, or "
			      "try speed=1000000." },
	{ "fault_late_reads", "Frames are read too late: raise the overlay's speed, or lower "
			      "Source.Rate." },
	{ "fault_missed_drdy", "DRDY edges go missing: check that wire, or lower Source.Rate." },
	{ "fault_buffer_full", "This computer does not keep up: lower Source.Rate." },
	{ "fault_stalls", "Conversions paused: check START, CLKSEL and the clock." },
};

struct fault_counts {
	long long counts[ARRAY_SIZE(faults)];
};

struct examination {
	struct findings *findings;
	struct chip *chip;
	const struct family *family;
	double reference_uv;
	double uv[CHIP_CHANNELS][MEASURED_FRAMES];
};

/* Mainline's driver has no fault counters, so there they stay at zero. */
static struct fault_counts count_faults(const struct chip *chip)
{
	struct fault_counts now = {};

	for (size_t i = 0; i < ARRAY_SIZE(faults); i++) {
		if (iio_device_find_attr(chip->device, faults[i].attribute))
			iio_device_attr_read_longlong(chip->device, faults[i].attribute,
						      &now.counts[i]);
	}
	return now;
}

static const char *first_new_fault(const struct chip *chip, const struct fault_counts *before)
{
	struct fault_counts now = count_faults(chip);

	for (size_t i = 0; i < ARRAY_SIZE(faults); i++) {
		if (now.counts[i] != before->counts[i])
			return faults[i].cure;
	}
	return NULL;
}

struct timing {
	double rate;
	uint32_t frames, lost;
};

static double scan_seconds(const struct scan *scan)
{
	return scan->time_ns ? scan->time_ns * 1e-9 : clock_seconds();
}

static int time_frames(struct chip *chip, struct timing *timing, struct error *error)
{
	size_t block = MAX(1, lround(chip->rate * BLOCK_SECONDS));
	struct scan first = {}, last = {};
	int r = chip_start(chip, block, error);
	double start;

	if (r >= 0)
		r = chip_read(chip, &first, error);
	start = scan_seconds(&first);
	/* Whole blocks: without timestamps, the first and last scans then come equally late. */
	timing->frames = block * lround(1 / BLOCK_SECONDS);
	for (uint32_t i = 0; r >= 0 && i < timing->frames; i++)
		r = chip_read(chip, &last, error);
	timing->rate = (last.counter - first.counter) / (scan_seconds(&last) - start);
	timing->lost = last.counter - first.counter - timing->frames;
	chip_stop(chip);
	return r;
}

static bool report_timing(struct findings *findings, const struct chip *chip,
			  const struct timing *timing, const char *fault)
{
	if (fabs(timing->rate / chip->rate - 1) > RATE_TOLERANCE)
		step_failed(
			findings, "DRDY",
			"%.0f frames a second, not %g. Tie CLKSEL high for the chip's own clock, "
			"or give the overlay the external clock's true clock_hz.",
			timing->rate, chip->rate);
	else
		step_ok(findings, "DRDY", "%.1f frames a second, for %g.%s", timing->rate,
			chip->rate,
			chip->rate > COARSE_RATE ?
				" At this rate it is normal for codes to move in coarse steps." :
				"");

	if (!chip->counter)
		return step_skipped(findings, "Frames", "Mainline's driver does not count them.");
	if (!timing->lost && !fault)
		return step_ok(findings, "Frames", "None of %u lost or damaged.", timing->frames);
	step_failed(findings, "Frames", "%u of %u lost. %s", timing->lost,
		    timing->frames + timing->lost,
		    fault ?:
			    "iiod passes over a client that is late: use a wired network, or "
			    "lower Source.Rate.");
	return true;
}

static bool examine_stream(struct findings *findings, struct chip *chip,
			   const struct source_settings *settings)
{
	_cleanup_(closep) int log = chip->local ? probe_log_open() : -1;
	const struct chip_setup setup = { .rate = settings->rate, .gain = settings->gain };
	struct fault_counts before = count_faults(chip);
	struct timing timing = {};
	struct probe_text message;
	struct error error;
	int r = chip_configure(chip, &setup, &error);

	if (r == -EINVAL)
		return step_failed(findings, "Settings", "%s%s", error.message,
				   strstr(error.message, "Rate") ?
					   " A higher speed in the overlay allows more." :
					   "");
	if (r >= 0)
		r = time_frames(chip, &timing, &error);
	if (r >= 0)
		return report_timing(findings, chip, &timing, first_new_fault(chip, &before));

	message = probe_log_error(log);
	if (r == -ENXIO)
		return step_failed(findings, "DRDY",
				   "The chip no longer answers. Check its supplies, CLKSEL, PWDN, "
				   "RESET and the SPI wires.");
	if (r != -ETIMEDOUT)
		return step_failed(findings, "DRDY", "%s", error.message);
	return step_failed(
		findings, "DRDY",
		"No frames arrive%s%s. DRDY must reach the overlay's drdy_pin, and START "
		"must be tied low or reach its start_pin.",
		*message.text ? "; " : "", message.text);
}

/* Reads @frames with every channel on one of the chip's internal sources. */
static bool measure(struct examination *exam, const char *step, const char *source, int gain,
		    size_t frames)
{
	const struct chip_setup setup = { .rate = SLOWEST_RATE, .gain = gain };
	struct chip *chip = exam->chip;
	struct error error;
	int r = chip_configure(chip, &setup, &error);

	for (size_t i = 0; r >= 0 && i < chip->channel_count; i++)
		r = chip_set_attribute(chip, i, "source", source, &error);
	if (r >= 0)
		r = chip_start(chip, lround(SLOWEST_RATE * BLOCK_SECONDS), &error);
	for (size_t frame = 0; r >= 0 && frame < frames; frame++) {
		struct scan scan = {};

		r = chip_read(chip, &scan, &error);
		for (size_t i = 0; i < chip->channel_count; i++)
			exam->uv[i][frame] = scan.codes[i] * chip->step_uv[i];
	}
	chip_stop(chip);
	exam->reference_uv = chip->step_uv[0] * gain * CHIP_FULL_SCALE_CODE;
	return r >= 0 || step_failed(exam->findings, step, "%s", error.message);
}

static int compare_numbers(const void *a, const void *b)
{
	return (*(const double *)a > *(const double *)b) -
	       (*(const double *)a < *(const double *)b);
}

/* Over one period of a square wave, the quartiles lie in the middle of its two levels. */
static double square_wave_amplitude(double *uv)
{
	qsort(uv, MEASURED_FRAMES, sizeof(*uv), compare_numbers);
	return (uv[MEASURED_FRAMES * 3 / 4] - uv[MEASURED_FRAMES / 4]) / 2;
}

static bool examine_test_signal(struct examination *exam)
{
	double expected, worst = 0, worst_error = -1;
	size_t channel = 0;

	if (!measure(exam, "Test signal", "test", exam->family->highest_gain, MEASURED_FRAMES))
		return false;
	expected = exam->reference_uv * TEST_SIGNAL_SHARE;
	for (size_t i = 0; i < exam->chip->channel_count; i++) {
		double amplitude = square_wave_amplitude(exam->uv[i]);

		if (fabs(amplitude - expected) > worst_error) {
			worst_error = fabs(amplitude - expected);
			worst = amplitude;
			channel = i;
		}
	}
	if (worst_error <= TEST_SIGNAL_TOLERANCE * expected)
		return step_ok(exam->findings, "Test signal", "%.0f uV at worst, for %.0f.", worst,
			       expected);
	return step_failed(exam->findings, "Test signal",
			   "IN%zu reads %.0f uV, not %.0f. Check AVDD, AVSS and the capacitors on "
			   "VREFP and VCAP1 to VCAP4.",
			   channel + 1, worst, expected);
}

/* The test signal scales with the reference, so only the thermometer shows a wrong reference. */
static bool examine_reference(struct examination *exam)
{
	double celsius;

	if (!measure(exam, "Reference", "temperature", 1, 1))
		return false;
	celsius = 25 + (exam->uv[0][0] - THERMOMETER_UV_AT_25_C) / THERMOMETER_UV_PER_C;
	if (celsius > 0 && celsius < 70)
		return step_ok(exam->findings, "Reference", "%.3g V; the chip is at %.0f C.",
			       exam->reference_uv * 1e-6, celsius);
	return step_failed(exam->findings, "Reference",
			   "The chip's thermometer reads %.0f C, so VREFP is not at %.3g V. Check "
			   "the overlay's avdd_uv and vref_uv against the board.",
			   celsius, exam->reference_uv * 1e-6);
}

static bool examine_supplies(struct examination *exam)
{
	double avdd, dvdd, least = exam->family->least_avdd;

	if (!measure(exam, "Supplies", "supply", 1, 1))
		return false;
	/* The first channel reads half of AVDD, and the third a quarter of DVDD. */
	avdd = 2e-6 * exam->uv[0][0];
	dvdd = 4e-6 * exam->uv[2][0];
	if (exam->reference_uv > HIGH_REFERENCE_ABOVE_UV)
		least = MAX(least, HIGH_REFERENCE_LEAST_AVDD);

	if (exam->uv[0][0] > 0.999 * exam->reference_uv)
		return step_ok(exam->findings, "Supplies",
			       "AVDD is over %.1f V and DVDD is %.2f V. The overlay's "
			       "avdd_uv=5000000 would widen the range.",
			       avdd, dvdd);
	if (avdd >= least * (1 - SUPPLY_TOLERANCE))
		return step_ok(exam->findings, "Supplies", "AVDD is %.2f V and DVDD is %.2f V.",
			       avdd, dvdd);
	/* The ADS1299's datasheet is unclear about what this reads on split rails. */
	return step_warning(
		exam->findings, "Supplies",
		"AVDD reads %.2f V, and needs %.2f. Measure it from AVSS, and check the "
		"battery and the overlay's avdd_uv.",
		avdd, least);
}

static bool examine_noise(struct examination *exam)
{
	double typical = exam->family->noise_uv, least = INFINITY, most = 0;
	size_t quietest = 0, noisiest = 0;

	if (!measure(exam, "Noise", "shorted", exam->family->highest_gain, MEASURED_FRAMES))
		return false;
	for (size_t i = 0; i < exam->chip->channel_count; i++) {
		struct moments moments = {};
		double rms;

		for (size_t frame = 0; frame < MEASURED_FRAMES; frame++)
			moments_add(&moments, exam->uv[i][frame]);
		rms = moments_deviation(&moments);
		quietest = rms < least ? i : quietest;
		noisiest = rms > most ? i : noisiest;
		least = MIN(least, rms);
		most = MAX(most, rms);
	}

	if (most > 2 * typical)
		return finding(exam->findings,
			       most > 5 * typical ? VERDICT_FAILED : VERDICT_WARNING, "Noise",
			       "IN%zu has %.2f uV RMS when shorted, and %.2f is typical. Feed AVDD "
			       "from a battery or a linear regulator, and check the capacitors on "
			       "VREFP and VCAP1.",
			       noisiest + 1, most, typical);
	if (least < typical / 4)
		return step_failed(exam->findings, "Noise",
				   "IN%zu has %.2f uV RMS when shorted, which is too quiet to be "
				   "converting. Check AVDD and AVSS.",
				   quietest + 1, least);
	return step_ok(exam->findings, "Noise",
		       "%.2f to %.2f uV RMS when shorted; %.2f is typical.", least, most, typical);
}

bool examine_converter(struct findings *findings, struct chip *chip,
		       const struct source_settings *settings)
{
	struct examination exam = {
		.findings = findings,
		.chip = chip,
		.family = text_after(chip->name, "ads1299") ? &ads1299 : &ads1298,
	};

	if (!examine_stream(findings, chip, settings))
		return false;
	if (!iio_channel_find_attr(chip->voltages[0], "source"))
		return step_skipped(findings, "Test signal",
				    "Mainline's driver reaches neither it nor the thermometer, the "
				    "supplies or shorted inputs.");
	return examine_test_signal(&exam) && examine_reference(&exam) && examine_supplies(&exam) &&
	       examine_noise(&exam);
}
