// SPDX-License-Identifier: GPL-2.0-or-later
/* Every sysfs attribute, on both families. */
#include <math.h>

#include "fixture.h"

#define GAINS 7

enum {
	CONFIG3 = 0x03,
	RLD_SENSP = 0x0d,
	RLD_SENSN,
	LOFF_SENSN = 0x10,
	MISC1 = 0x15
};

FIXTURE(family){};

FIXTURE_VARIANT(family)
{
	const char *chip, *rates;
	double vref_mv, avdd_mv;
	int gains[GAINS], first_gain, top_rate, oversampling, noise_nv;
};

FIXTURE_VARIANT_ADD(family, ads1298){
	.chip = "ads1298",
	.rates = "250 500 1000 2000 4000 8000 16000 32000",
	.vref_mv = 2400,
	.avdd_mv = 3300,
	.gains = { 1, 2, 3, 4, 6, 8, 12 },
	.first_gain = 6,
	.top_rate = 32000,
	.oversampling = 512,
	.noise_nv = 700,
};

FIXTURE_VARIANT_ADD(family, ads1299){
	.chip = "ads1299",
	.rates = "250 500 1000 2000 4000 8000 16000",
	.vref_mv = 4500,
	.avdd_mv = 5000,
	.gains = { 1, 2, 4, 6, 8, 12, 24 },
	.first_gain = 24,
	.top_rate = 16000,
	.oversampling = 1024,
	.noise_nv = 280,
};

FIXTURE_SETUP(family)
{
	rig_load(variant->chip);
}

STRICT_TEARDOWN(family)

static const char *scale_of(double vref_mv, int gain)
{
	static char text[32];

	snprintf(text, sizeof(text), "%.9f", vref_mv / gain / MAX_CODE);
	return text;
}

static long code_of(double millivolts, double vref_mv, int gain)
{
	return lround(millivolts * gain / vref_mv * MAX_CODE);
}

TEST_F(family, starts_safe_and_describes_its_scan)
{
	EXPECT_STREQ("250", adc_text("sampling_frequency"));
	for (int i = 0; i < INPUTS; i++) {
		EXPECT_STREQ(scale_of(variant->vref_mv, variant->first_gain),
			     adc_text(voltage(i, "scale")));
		EXPECT_STREQ("electrodes", adc_text(voltage(i, "source")));
		EXPECT_STREQ("0", adc_text(voltage(i, "lead_off_en")));
		EXPECT_STREQ("0", adc_text(voltage(i, "rld_en")));
	}
	EXPECT_EQ(0, emu_number("lead_off_nanoamp"));
	EXPECT_EQ(0, emu_number("conversions"));

	EXPECT_STREQ("IN8", adc_text("in_voltage7_label"));
	EXPECT_STREQ("frame", adc_text("in_count0_label"));
	EXPECT_STREQ("status", adc_text("in_count1_label"));
	EXPECT_STREQ("le:s24/32>>0", adc_text("scan_elements/in_voltage0_type"));
	EXPECT_STREQ("le:u32/32>>0", adc_text("scan_elements/in_count0_type"));
	EXPECT_STREQ("le:u24/32>>0", adc_text("scan_elements/in_count1_type"));
	EXPECT_STREQ("10", adc_text("scan_elements/in_timestamp_index"));
	EXPECT_EQ(-EACCES, adc_write("fault_resets", "0"));
}

TEST_F(family, rate_rounds_up_and_refuses_the_rest)
{
	EXPECT_STREQ(variant->rates, adc_text("sampling_frequency_available"));
	adc_set("sampling_frequency", variant->top_rate);
	EXPECT_EQ(variant->top_rate, adc_number("sampling_frequency"));
	EXPECT_EQ(0, adc_write("sampling_frequency", "500.5"));
	EXPECT_EQ(1000, adc_number("sampling_frequency"));
	EXPECT_EQ(variant->oversampling, adc_number("oversampling_ratio"));
	EXPECT_STREQ("262.000000", adc_text("filter_low_pass_3db_frequency"));

	EXPECT_EQ(-EINVAL, adc_write("sampling_frequency", "32001"));
	EXPECT_EQ(-EINVAL, adc_write("sampling_frequency", "0"));
	EXPECT_EQ(-EINVAL, adc_write("sampling_frequency", "-250"));
	EXPECT_EQ(-EINVAL, adc_write("sampling_frequency", "fast"));
	EXPECT_EQ(-EINVAL, adc_write("oversampling_ratio", "16"));
	EXPECT_EQ(1000, adc_number("sampling_frequency"));
}

TEST_F(family, each_scale_sets_its_gain_on_one_channel)
{
	char all[GAINS * 16] = "", *end = all;

	emu_hold(-12345678);
	for (int i = 0; i < GAINS; i++) {
		const char *scale = scale_of(variant->vref_mv, variant->gains[i]);

		end += sprintf(end, "%s%s", i ? " " : "", scale);
		ASSERT_EQ(0, adc_write(voltage(i, "scale"), scale));
	}
	EXPECT_STREQ(all, adc_text("in_voltage_scale_available"));
	EXPECT_EQ(-EINVAL, adc_write("in_voltage0_scale", "0.0001"));
	EXPECT_EQ(-EINVAL, adc_write("in_voltage0_scale", "6"));

	for (int i = 0; i < INPUTS; i++) {
		int gain = i < GAINS ? variant->gains[i] : variant->first_gain;

		EXPECT_STREQ(scale_of(variant->vref_mv, gain), adc_text(voltage(i, "scale")));
		EXPECT_EQ(code_of(-12.345678, variant->vref_mv, gain),
			  adc_number(voltage(i, "raw")));
	}
}

TEST_F(family, raw_clips_at_both_rails)
{
	emu_hold(INT32_MAX);
	EXPECT_EQ(MAX_CODE, adc_number("in_voltage0_raw"));
	emu_hold(INT32_MIN);
	EXPECT_EQ(-MAX_CODE - 1, adc_number("in_voltage0_raw"));
}

TEST_F(family, sources)
{
	double vref = variant->vref_mv;

	emu_hold(1000000);
	for (int i = 0; i < 4; i++)
		ASSERT_EQ(0, adc_write(voltage(i, "scale"), scale_of(vref, 1)));

	EXPECT_EQ(0, adc_write("in_voltage0_source", "shorted"));
	EXPECT_EQ(0, adc_number("in_voltage0_raw"));
	EXPECT_EQ(0, adc_write("in_voltage0_source", "temperature"));
	EXPECT_EQ(code_of(145.3, vref, 1), adc_number("in_voltage0_raw"));
	EXPECT_EQ(0, adc_write("in_voltage1_source", "supply"));
	EXPECT_EQ(code_of(variant->avdd_mv / 2, vref, 1), adc_number("in_voltage1_raw"));
	EXPECT_EQ(0, adc_write("in_voltage2_source", "supply"));
	EXPECT_EQ(code_of(3300.0 / 4, vref, 1), adc_number("in_voltage2_raw"));
	EXPECT_EQ(code_of(1, vref, 1), adc_number("in_voltage3_raw"));

	EXPECT_EQ(0, adc_write("in_voltage3_source", "rld_measure"));
	EXPECT_EQ(0x1c, emu_register(CONFIG3) & 0x1c);
	EXPECT_EQ(0, adc_write("in_voltage3_source", "rld_drive_positive"));
	EXPECT_EQ(0x0c, emu_register(CONFIG3) & 0x1c);
	EXPECT_EQ(0, adc_write("in_voltage3_source", "rld_drive_negative"));
	EXPECT_EQ(-EINVAL, adc_write("in_voltage3_source", "aerial"));
	EXPECT_STREQ("rld_drive_negative", adc_text("in_voltage3_source"));
}

TEST_F(family, test_signal_is_a_square_wave)
{
	long level = code_of(1.0 / 2400, 1, variant->first_gain);
	int high = 0, low = 0;
	struct scan scan;

	ASSERT_EQ(0, adc_write("in_voltage5_source", "test"));
	stream_start(16, 64);
	for (int i = 0; i < 256 && stream_read(&scan, 1000); i++) {
		high += scan.codes[5] == level;
		low += scan.codes[5] == -level;
	}
	EXPECT_EQ(128, high);
	EXPECT_EQ(128, low);
}

TEST_F(family, shorted_noise_matches_the_datasheet)
{
	double squares = 0, nv_per_code = variant->vref_mv * 1e6 / variant->first_gain / MAX_CODE;
	struct scan scan;

	emu_set("noise", 1);
	adc_set("sampling_frequency", 1000);
	ASSERT_EQ(0, adc_write("in_voltage0_source", "shorted"));
	stream_start(64, 256);
	for (int i = 0; i < 1000; i++) {
		ASSERT_TRUE(stream_read(&scan, 1000));
		squares += pow(scan.codes[0] * nv_per_code, 2);
	}
	EXPECT_NEAR(variant->noise_nv, lround(sqrt(squares / 1000)), variant->noise_nv / 8);
}

TEST_F(family, lead_off_shows_in_the_status_word)
{
	struct scan scan;

	adc_set("in_voltage0_lead_off_en", 1);
	adc_set("in_voltage6_lead_off_en", 1);
	EXPECT_EQ(6, emu_number("lead_off_nanoamp"));
	EXPECT_EQ(-EINVAL, adc_write("in_voltage0_lead_off_en", "maybe"));

	/* Positive leads 1 and 2 and negative lead 7 are off; nothing watches lead 2. */
	emu_set("lead_off", 0x4003);
	stream_start(1, 16);
	ASSERT_TRUE(stream_read(&scan, 1000));
	EXPECT_EQ(0xc01400, scan.status);
	EXPECT_EQ(MAX_CODE, scan.codes[0]);
	stream_stop();

	adc_set("in_voltage0_lead_off_en", 0);
	adc_set("in_voltage6_lead_off_en", 0);
	EXPECT_EQ(0, emu_number("lead_off_nanoamp"));
}

TEST_F(family, right_leg_drive_is_on_only_while_used)
{
	adc_set("in_voltage1_rld_en", 1);
	adc_set("in_voltage2_rld_en", 1);
	EXPECT_STREQ("1", adc_text("in_voltage2_rld_en"));
	EXPECT_EQ(0x06, emu_register(RLD_SENSP));
	EXPECT_EQ(0x06, emu_register(RLD_SENSN));
	adc_set("in_voltage1_rld_en", 0);
	EXPECT_EQ(0x0c, emu_register(CONFIG3) & 0x0c);
	adc_set("in_voltage2_rld_en", 0);
	EXPECT_EQ(0, emu_register(CONFIG3) & 0x0c);
}

TEST_F(family, streaming_allows_only_the_present_values)
{
	stream_start(1, 16);
	EXPECT_STREQ("EBUSY", adc_text("in_voltage0_raw"));
	EXPECT_EQ(-EBUSY, adc_write("sampling_frequency", "500"));
	EXPECT_EQ(-EBUSY, adc_write("in_voltage0_scale", scale_of(variant->vref_mv, 1)));
	EXPECT_EQ(-EBUSY, adc_write("in_voltage0_source", "test"));
	EXPECT_EQ(-EBUSY, adc_write("in_voltage0_rld_en", "1"));
	EXPECT_EQ(0, adc_write("sampling_frequency", "250"));
	EXPECT_EQ(0, adc_write("in_voltage0_source", "electrodes"));
	EXPECT_EQ(0, adc_write("in_voltage0_rld_en", "0"));
}

TEST_F(family, debugfs_reaches_registers_but_not_the_current)
{
	char path[128];

	snprintf(path, sizeof(path), "/sys/kernel/debug/iio/%s/direct_reg_access", rig_iio_name());
	ASSERT_EQ(0, file_write(path, "0x05 0x50"));
	EXPECT_STREQ("0x50", file_text(path));
	EXPECT_STREQ(scale_of(variant->vref_mv, variant->gains[5]), adc_text("in_voltage0_scale"));
	EXPECT_EQ(0, file_write(path, "0x14 0x0e"));
	EXPECT_EQ(0x0e, emu_register(0x14));

	EXPECT_EQ(-EINVAL, file_write(path, "0x05 0x70"));
	EXPECT_EQ(-EINVAL, file_write(path, "0x01 0xd7"));
	EXPECT_EQ(-EINVAL, file_write(path, "0x04 0x0c"));
	EXPECT_EQ(-EINVAL, file_write(path, "0x1a 0x00"));
	EXPECT_TRUE(log_has("iio_debugfs_write_reg: write failed"));
}

STRICT_FIXTURE(common_reference)

TEST_F(common_reference, is_only_on_the_ads1299)
{
	struct scan scan;

	rig_load("ads1299,ads1298");
	adc_set("in_voltage0_lead_off_en", 1);
	EXPECT_STREQ("0", adc_text("common_reference_en"));
	EXPECT_EQ(0x01, emu_register(LOFF_SENSN));
	adc_set("common_reference_en", 1);
	EXPECT_EQ(0x20, emu_register(MISC1));

	/* The negative pins are now open, and must not count as detached leads. */
	stream_start(1, 16);
	ASSERT_TRUE(stream_read(&scan, 1000));
	EXPECT_EQ(0xc00000, scan.status);

	rig_select(1);
	EXPECT_STREQ("ENOENT", adc_text("common_reference_en"));
	rig_select(0);
}

TEST_HARNESS_MAIN
