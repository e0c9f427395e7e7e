// SPDX-License-Identifier: GPL-2.0-or-later
/* Probing every chip, and every way of wiring one, right or wrong. */
#include "fixture.h"

FIXTURE(board){};

FIXTURE_VARIANT(board)
{
	const char *chips, *name;
	int channels;
};

#define BOARD(label, ...)                 \
	FIXTURE_VARIANT_ADD(board, label) \
	{                                 \
		__VA_ARGS__               \
	}

BOARD(ads1294, "ads1294", "ads1294", 4);
BOARD(ads1296, "ads1296", "ads1296", 6);
BOARD(ads1298, "ads1298", "ads1298", 8);
BOARD(ads1294r, "ads1294r", "ads1294r", 4);
BOARD(ads1296r, "ads1296r", "ads1296r", 6);
BOARD(ads1298r, "ads1298r", "ads1298r", 8);
BOARD(ads1299_4, "ads1299-4", "ads1299-4", 4);
BOARD(ads1299_6, "ads1299-6", "ads1299-6", 6);
BOARD(ads1299, "ads1299", "ads1299", 8);
BOARD(other_revision, "ads1299:id=0xde", "ads1299", 8);
BOARD(control_lines, "ads1298:gpios", "ads1298", 8);
BOARD(start_tied_high, "ads1298:start_high", "ads1298", 8);
BOARD(spi_cpha_forgotten, "ads1298:no_cpha", "ads1298", 8);
BOARD(bus_too_fast, "ads1298:sclk_hz=50000000", "ads1298", 8);
BOARD(slow_to_power_up, "ads1298:vcap_ms=600", "ads1298", 8);
BOARD(slow_clock, "ads1299:clock_hz=1500000", "ads1299", 8);

FIXTURE_SETUP(board)
{
	rig_load(variant->chips);
}

STRICT_TEARDOWN(board)

TEST_F(board, streams_bit_exact)
{
	struct tally tally = {};

	ASSERT_STREQ(variant->name, adc_text("name"));
	EXPECT_STREQ("electrodes", adc_text(voltage(variant->channels - 1, "source")));
	EXPECT_STREQ("ENOENT", adc_text(voltage(variant->channels, "source")));

	emu_feed(200);
	stream_start(1, 64);
	stream_follow(&tally, 200);
	EXPECT_EXACT(tally);
	EXPECT_EQ(0, tally.lost);
}

STRICT_FIXTURE(wiring)

TEST_F(wiring, reference_follows_the_supplies)
{
	rig_load("ads1298:avdd_mv=4400,ads1298:vref_mv=2500");
	emu_hold(100000000);
	EXPECT_STREQ("0.000079473", adc_text("in_voltage0_scale"));
	EXPECT_EQ(1258291, adc_number("in_voltage0_raw"));
	EXPECT_EQ(0, emu_number("violations"));

	rig_select(1);
	emu_hold(100000000);
	EXPECT_STREQ("0.000049671", adc_text("in_voltage0_scale"));
	EXPECT_EQ(2013266, adc_number("in_voltage0_raw"));
}

TEST_F(wiring, rates_follow_the_clock_and_the_bus)
{
	rig_load("ads1299:clock_hz=2000000:sclk_hz=600000");
	EXPECT_STREQ("244.140625 488.281250 976.562500 1953.125000",
		     adc_text("sampling_frequency_available"));
	EXPECT_EQ(0, adc_write("sampling_frequency", "976.5625"));
	EXPECT_STREQ("976.562500", adc_text("sampling_frequency"));
	EXPECT_EQ(-EINVAL, adc_write("sampling_frequency", "3906.25"));
}

TEST_F(wiring, properties)
{
	rig_load("ads1299:labels=2:common_reference:lead_off_na=24");
	EXPECT_STREQ("Fp1", adc_text("in_voltage0_label"));
	EXPECT_STREQ("Fp2", adc_text("in_voltage1_label"));
	EXPECT_STREQ("IN3", adc_text("in_voltage2_label"));
	EXPECT_STREQ("1", adc_text("common_reference_en"));
	EXPECT_EQ(0, emu_number("lead_off_nanoamp"));
	adc_set("in_voltage0_lead_off_en", 1);
	EXPECT_EQ(24, emu_number("lead_off_nanoamp"));
}

TEST_F(wiring, unbind_leaves_no_current_in_the_wearer)
{
	rig_load("ads1298:always_on");
	adc_set("in_voltage0_lead_off_en", 1);
	adc_set("in_voltage0_rld_en", 1);
	rig_unbind();
	EXPECT_EQ(0, emu_number("lead_off_nanoamp"));
	EXPECT_EQ(0, emu_register(0x03) & 0x04);
}

FIXTURE(refused){};

FIXTURE_VARIANT(refused)
{
	const char *chips, *advice;
};

#define REFUSED(label, ...)                 \
	FIXTURE_VARIANT_ADD(refused, label) \
	{                                   \
		__VA_ARGS__                 \
	}

REFUSED(no_chip, "ads1298:dead", "no answer (ID 0x00): check the supplies");
REFUSED(dout_floats_high, "ads1298:id=0xff", "no answer (ID 0xff)");
REFUSED(reserved_id, "ads1298:id=0x97", "unknown chip (ID 0x97)");
REFUSED(clock_too_fast, "ads1298:clock_hz=4000000", "use 2.048 MHz");
REFUSED(clock_too_slow, "ads1298:clock_hz=1500000", "at least 1940000 Hz");
REFUSED(bus_too_slow, "ads1298:sclk_hz=50000", "raise spi-max-frequency");
REFUSED(odd_current, "ads1298:lead_off_na=6000", "has 6, 12, 18 and 24");
REFUSED(no_srb1, "ads1298:common_reference", "remove ti,common-reference");
REFUSED(missing_channel, "ads1294:labels=5", "channel@4 needs a reg from 0 to 3");

FIXTURE_SETUP(refused)
{
	rig_load(variant->chips);
}

STRICT_TEARDOWN(refused)

TEST_F(refused, probe_names_the_cure)
{
	EXPECT_FALSE(rig_bound());
	EXPECT_TRUE(log_has(variant->advice));
	EXPECT_TRUE(log_has("failed with error"));
}

TEST_HARNESS_MAIN
