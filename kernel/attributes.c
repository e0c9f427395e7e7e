// SPDX-License-Identifier: GPL-2.0-only
/* Channels and sysfs attributes. See ABI/sysfs-bus-iio-ads129x. */
#include <linux/bitfield.h>
#include <linux/device.h>
#include <linux/iio/iio.h>
#include <linux/iio/sysfs.h>
#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/sysfs.h>
#include <linux/units.h>

#include "ads129x.h"

/* The sinc3 filter is 3 dB down at this many thousandths of the rate. */
#define ADS129X_BANDWIDTH_PERMILLE	262

static u64 ads129x_rate_uhz(const struct ads129x *adc, unsigned int index)
{
	return div_u64((u64)adc->clock_hz * MICRO, ADS129X_SLOWEST_FRAME_CLOCKS >> index);
}

static int ads129x_split_micro(u64 micro, int *val, int *val2)
{
	u32 fraction;

	*val = div_u64_rem(micro, MICRO, &fraction);
	*val2 = fraction;
	return IIO_VAL_INT_PLUS_MICRO;
}

static int ads129x_read_locked(struct ads129x *adc, unsigned int channel, int *val, int *val2,
			       long info)
{
	u64 rate_uhz = ads129x_rate_uhz(adc, ads129x_rate_index(adc));
	int gain;

	switch (info) {
	case IIO_CHAN_INFO_RAW:
		return ads129x_read_once(adc, channel, val) ?: IIO_VAL_INT;
	case IIO_CHAN_INFO_SCALE:
		gain = ads129x_gain_index(adc, channel);
		*val = adc->scales[gain][0];
		*val2 = adc->scales[gain][1];
		return IIO_VAL_INT_PLUS_NANO;
	case IIO_CHAN_INFO_SAMP_FREQ:
		ads129x_split_micro(rate_uhz, val, val2);
		return adc->rates_type;
	case IIO_CHAN_INFO_LOW_PASS_FILTER_3DB_FREQUENCY:
		return ads129x_split_micro(div_u64(rate_uhz * ADS129X_BANDWIDTH_PERMILLE, MILLI),
					   val, val2);
	case IIO_CHAN_INFO_OVERSAMPLING_RATIO:
		*val = adc->chip->family->min_oversampling <<
		       FIELD_GET(ADS129X_CONFIG1_DR, adc->registers[ADS129X_REG_CONFIG1]);
		return IIO_VAL_INT;
	default:
		return -EINVAL;
	}
}

static int ads129x_read_raw(struct iio_dev *indio_dev, const struct iio_chan_spec *chan, int *val,
			    int *val2, long info)
{
	struct ads129x *adc = iio_priv(indio_dev);
	int ret;

	mutex_lock(&adc->lock);
	ret = ads129x_read_locked(adc, chan->channel, val, val2, info);
	mutex_unlock(&adc->lock);
	return ret;
}

static int ads129x_read_avail(struct iio_dev *indio_dev, const struct iio_chan_spec *chan,
			      const int **vals, int *type, int *length, long info)
{
	struct ads129x *adc = iio_priv(indio_dev);

	switch (info) {
	case IIO_CHAN_INFO_SCALE:
		*vals = &adc->scales[0][0];
		*type = IIO_VAL_INT_PLUS_NANO;
		*length = 2 * ADS129X_NUM_GAINS;
		return IIO_AVAIL_LIST;
	case IIO_CHAN_INFO_SAMP_FREQ:
		*vals = adc->rates;
		*type = adc->rates_type;
		*length = adc->rates_type == IIO_VAL_INT ? adc->num_rates : 2 * adc->num_rates;
		return IIO_AVAIL_LIST;
	default:
		return -EINVAL;
	}
}

/* Rounds up to a supported rate, as ti-ads1298 does. */
static int ads129x_set_rate(struct ads129x *adc, s64 rate_uhz)
{
	const struct ads129x_family *family = adc->chip->family;
	unsigned int i;

	for (i = 0; rate_uhz > 0 && i < adc->num_rates; i++) {
		if (ads129x_rate_uhz(adc, i) >= rate_uhz)
			return ads129x_change_setting(adc, ADS129X_REG_CONFIG1, family->rate_mask,
						      family->rate_bits[i]);
	}
	return -EINVAL;
}

/* The last digit may be off by one, since a caller may round the scale differently. */
static int ads129x_set_scale(struct ads129x *adc, unsigned int channel, int val, int val2)
{
	const u8 *codes = adc->chip->family->gain_codes;
	unsigned int i;

	for (i = 0; i < ADS129X_NUM_GAINS; i++) {
		if (val == adc->scales[i][0] && abs(val2 - adc->scales[i][1]) <= 1)
			return ads129x_change_setting(adc, ADS129X_REG_CHSET(channel),
						      ADS129X_CHSET_GAIN,
						      FIELD_PREP(ADS129X_CHSET_GAIN, codes[i]));
	}
	return -EINVAL;
}

static int ads129x_write_raw(struct iio_dev *indio_dev, const struct iio_chan_spec *chan, int val,
			     int val2, long info)
{
	struct ads129x *adc = iio_priv(indio_dev);

	switch (info) {
	case IIO_CHAN_INFO_SCALE:
		return ads129x_set_scale(adc, chan->channel, val, val2);
	case IIO_CHAN_INFO_SAMP_FREQ:
		return ads129x_set_rate(adc, (s64)val * (s64)MICRO + val2);
	default:
		return -EINVAL;
	}
}

static int ads129x_write_raw_get_fmt(struct iio_dev *indio_dev, const struct iio_chan_spec *chan,
				     long info)
{
	return info == IIO_CHAN_INFO_SCALE ? IIO_VAL_INT_PLUS_NANO : IIO_VAL_INT_PLUS_MICRO;
}

static int ads129x_read_label(struct iio_dev *indio_dev, const struct iio_chan_spec *chan,
			      char *label)
{
	static const char *const extras[] = {
		[ADS129X_EXTRA_FRAME] = "frame",
		[ADS129X_EXTRA_STATUS] = "status",
		[ADS129X_EXTRA_TIMESTAMP] = "timestamp",
	};
	struct ads129x *adc = iio_priv(indio_dev);
	int extra = chan->scan_index - adc->chip->num_channels;

	if (extra >= 0)
		return sysfs_emit(label, "%s\n", extras[extra]);
	if (adc->labels[chan->channel])
		return sysfs_emit(label, "%s\n", adc->labels[chan->channel]);
	return sysfs_emit(label, "IN%d\n", chan->channel + 1);
}

static u8 ads129x_setting(struct iio_dev *indio_dev, u8 reg)
{
	struct ads129x *adc = iio_priv(indio_dev);
	u8 value;

	mutex_lock(&adc->lock);
	value = adc->registers[reg];
	mutex_unlock(&adc->lock);
	return value;
}

static int ads129x_get_source(struct iio_dev *indio_dev, const struct iio_chan_spec *chan)
{
	u8 chset = ads129x_setting(indio_dev, ADS129X_REG_CHSET(chan->channel));

	return FIELD_GET(ADS129X_CHSET_MUX, chset);
}

static int ads129x_set_source(struct iio_dev *indio_dev, const struct iio_chan_spec *chan,
			      unsigned int source)
{
	return ads129x_change_setting(iio_priv(indio_dev), ADS129X_REG_CHSET(chan->channel),
				      ADS129X_CHSET_MUX, FIELD_PREP(ADS129X_CHSET_MUX, source));
}

static const char *const ads129x_sources[] = {
	[ADS129X_MUX_ELECTRODES] = "electrodes",
	[ADS129X_MUX_SHORTED] = "shorted",
	[ADS129X_MUX_RLD_MEASURE] = "rld_measure",
	[ADS129X_MUX_SUPPLY] = "supply",
	[ADS129X_MUX_TEMPERATURE] = "temperature",
	[ADS129X_MUX_TEST] = "test",
	[ADS129X_MUX_RLD_DRIVE_P] = "rld_drive_positive",
	[ADS129X_MUX_RLD_DRIVE_N] = "rld_drive_negative",
};

static const struct iio_enum ads129x_source_enum = {
	.items = ads129x_sources,
	.num_items = ARRAY_SIZE(ads129x_sources),
	.get = ads129x_get_source,
	.set = ads129x_set_source,
};

static ssize_t ads129x_show_bit(struct iio_dev *indio_dev, u8 reg, u8 bit, char *buf)
{
	return sysfs_emit(buf, "%d\n", !!(ads129x_setting(indio_dev, reg) & bit));
}

static ssize_t ads129x_store_bit(struct iio_dev *indio_dev, u8 reg, u8 bit, const char *buf,
				 size_t len)
{
	bool on;
	int ret;

	ret = kstrtobool(buf, &on);
	if (ret)
		return ret;

	ret = ads129x_change_setting(iio_priv(indio_dev), reg, bit, on ? bit : 0);
	if (ret)
		return ret;

	return len;
}

static ssize_t ads129x_show_channel_bit(struct iio_dev *indio_dev, uintptr_t reg,
					const struct iio_chan_spec *chan, char *buf)
{
	return ads129x_show_bit(indio_dev, reg, BIT(chan->channel), buf);
}

static ssize_t ads129x_store_channel_bit(struct iio_dev *indio_dev, uintptr_t reg,
					 const struct iio_chan_spec *chan, const char *buf,
					 size_t len)
{
	return ads129x_store_bit(indio_dev, reg, BIT(chan->channel), buf, len);
}

#define ADS129X_CHANNEL_BIT(_name, _reg) {	\
	.name = _name,				\
	.shared = IIO_SEPARATE,			\
	.read = ads129x_show_channel_bit,	\
	.write = ads129x_store_channel_bit,	\
	.private = _reg,			\
}

static const struct iio_chan_spec_ext_info ads129x_ext_info[] = {
	IIO_ENUM("source", IIO_SEPARATE, &ads129x_source_enum),
	IIO_ENUM_AVAILABLE("source", IIO_SHARED_BY_TYPE, &ads129x_source_enum),
	ADS129X_CHANNEL_BIT("lead_off_en", ADS129X_REG_LOFF_SENSP),
	ADS129X_CHANNEL_BIT("rld_en", ADS129X_REG_RLD_SENSP),
	{ }
};

static ssize_t common_reference_en_show(struct device *dev, struct device_attribute *attr,
					char *buf)
{
	return ads129x_show_bit(dev_to_iio_dev(dev), ADS1299_REG_MISC1, ADS1299_MISC1_SRB1, buf);
}

static ssize_t common_reference_en_store(struct device *dev, struct device_attribute *attr,
					 const char *buf, size_t len)
{
	return ads129x_store_bit(dev_to_iio_dev(dev), ADS1299_REG_MISC1, ADS1299_MISC1_SRB1, buf,
				 len);
}

static ssize_t ads129x_show_fault(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ads129x *adc = iio_priv(dev_to_iio_dev(dev));

	return sysfs_emit(buf, "%u\n", atomic_read(&adc->faults[to_iio_dev_attr(attr)->address]));
}

static IIO_DEVICE_ATTR_RW(common_reference_en, 0);
static IIO_DEVICE_ATTR(fault_bad_status, 0444, ads129x_show_fault, NULL, ADS129X_FAULT_BAD_STATUS);
static IIO_DEVICE_ATTR(fault_spi_errors, 0444, ads129x_show_fault, NULL, ADS129X_FAULT_SPI_ERROR);
static IIO_DEVICE_ATTR(fault_late_reads, 0444, ads129x_show_fault, NULL, ADS129X_FAULT_LATE_READ);
static IIO_DEVICE_ATTR(fault_missed_drdy, 0444, ads129x_show_fault, NULL,
		       ADS129X_FAULT_MISSED_DRDY);
static IIO_DEVICE_ATTR(fault_buffer_full, 0444, ads129x_show_fault, NULL,
		       ADS129X_FAULT_BUFFER_FULL);
static IIO_DEVICE_ATTR(fault_stalls, 0444, ads129x_show_fault, NULL, ADS129X_FAULT_STALL);
static IIO_DEVICE_ATTR(fault_resets, 0444, ads129x_show_fault, NULL, ADS129X_FAULT_RESET);

/* The IIO core ignores is_visible(), so ads1298_group starts after the first entry. */
static struct attribute *ads129x_attributes[] = {
	&iio_dev_attr_common_reference_en.dev_attr.attr,
	&iio_dev_attr_fault_bad_status.dev_attr.attr,
	&iio_dev_attr_fault_spi_errors.dev_attr.attr,
	&iio_dev_attr_fault_late_reads.dev_attr.attr,
	&iio_dev_attr_fault_missed_drdy.dev_attr.attr,
	&iio_dev_attr_fault_buffer_full.dev_attr.attr,
	&iio_dev_attr_fault_stalls.dev_attr.attr,
	&iio_dev_attr_fault_resets.dev_attr.attr,
	NULL
};

static const struct attribute_group ads1299_group = { .attrs = ads129x_attributes };
static const struct attribute_group ads1298_group = { .attrs = ads129x_attributes + 1 };

#define ADS129X_INFO(_group) {					\
	.attrs = _group,					\
	.read_raw = ads129x_read_raw,				\
	.read_avail = ads129x_read_avail,			\
	.write_raw = ads129x_write_raw,				\
	.write_raw_get_fmt = ads129x_write_raw_get_fmt,		\
	.read_label = ads129x_read_label,			\
	.debugfs_reg_access = ads129x_debug_register,		\
	.hwfifo_set_watermark = ads129x_stream_set_watermark,	\
	.hwfifo_flush_to_buffer = ads129x_stream_flush,		\
}

static const struct iio_info ads1298_info = ADS129X_INFO(&ads1298_group);
static const struct iio_info ads1299_info = ADS129X_INFO(&ads1299_group);

static const struct iio_chan_spec ads129x_voltage_channel = {
	.type = IIO_VOLTAGE,
	.indexed = 1,
	.info_mask_separate = BIT(IIO_CHAN_INFO_RAW) | BIT(IIO_CHAN_INFO_SCALE),
	.info_mask_shared_by_type_available = BIT(IIO_CHAN_INFO_SCALE),
	.info_mask_shared_by_all = BIT(IIO_CHAN_INFO_SAMP_FREQ) |
				   BIT(IIO_CHAN_INFO_OVERSAMPLING_RATIO) |
				   BIT(IIO_CHAN_INFO_LOW_PASS_FILTER_3DB_FREQUENCY),
	.info_mask_shared_by_all_available = BIT(IIO_CHAN_INFO_SAMP_FREQ),
	.ext_info = ads129x_ext_info,
	.scan_type = { .sign = 's', .realbits = ADS129X_WORD_BITS, .storagebits = 32 },
};

/* All are 32 bits wide but the last, because libiio 0.24 pads mixed sizes wrongly. */
static const struct iio_chan_spec ads129x_extra_channels[ADS129X_NUM_EXTRAS] = {
	[ADS129X_EXTRA_FRAME] = {
		.type = IIO_COUNT,
		.indexed = 1,
		.channel = 0,
		.scan_type = { .sign = 'u', .realbits = 32, .storagebits = 32 },
	},
	[ADS129X_EXTRA_STATUS] = {
		.type = IIO_COUNT,
		.indexed = 1,
		.channel = 1,
		.scan_type = { .sign = 'u', .realbits = ADS129X_WORD_BITS, .storagebits = 32 },
	},
	[ADS129X_EXTRA_TIMESTAMP] = IIO_CHAN_SOFT_TIMESTAMP(0),
};

/* Offers only the rates at which a frame crosses the bus in three quarters of a period. */
static int ads129x_list_rates(struct ads129x *adc)
{
	u32 bits = BITS_PER_BYTE * (1 + ads129x_frame_bytes(adc));
	u64 max_uhz = div_u64((u64)adc->spi->max_speed_hz * MICRO * 3, 4 * bits);
	bool whole = adc->clock_hz % ADS129X_SLOWEST_FRAME_CLOCKS == 0;
	unsigned int i;

	adc->rates_type = whole ? IIO_VAL_INT : IIO_VAL_INT_PLUS_MICRO;
	for (i = 0; i < adc->chip->family->num_rates && ads129x_rate_uhz(adc, i) <= max_uhz; i++) {
		int *rate = &adc->rates[whole ? i : 2 * i];

		ads129x_split_micro(ads129x_rate_uhz(adc, i), &rate[0], &rate[1]);
	}
	adc->num_rates = i;
	if (!adc->num_rates)
		return dev_err_probe(&adc->spi->dev, -EINVAL,
				     "%u Hz is too slow for any rate: raise spi-max-frequency\n",
				     adc->spi->max_speed_hz);
	return 0;
}

/* A code is far below a millivolt, so the integer parts stay zero. */
static void ads129x_list_scales(struct ads129x *adc)
{
	const u8 *gains = adc->chip->family->gains;
	unsigned int i;

	for (i = 0; i < ADS129X_NUM_GAINS; i++)
		adc->scales[i][1] = DIV_ROUND_CLOSEST_ULL((u64)adc->vref_uv * MICRO,
							  gains[i] * ADS129X_FULL_SCALE);
}

/* Fills in the IIO device for the chip that was found. */
int ads129x_describe(struct ads129x *adc)
{
	unsigned int i, voltages = adc->chip->num_channels;
	struct iio_dev *indio_dev = adc->indio_dev;
	struct iio_chan_spec *channels;

	indio_dev->num_channels = voltages + ADS129X_NUM_EXTRAS;
	channels = devm_kcalloc(&adc->spi->dev, indio_dev->num_channels, sizeof(*channels),
				GFP_KERNEL);
	if (!channels)
		return -ENOMEM;

	for (i = 0; i < voltages; i++) {
		channels[i] = ads129x_voltage_channel;
		channels[i].channel = i;
	}
	memcpy(&channels[voltages], ads129x_extra_channels, sizeof(ads129x_extra_channels));
	for (i = 0; i < indio_dev->num_channels; i++)
		channels[i].scan_index = i;

	indio_dev->channels = channels;
	indio_dev->name = adc->chip->name;
	indio_dev->modes = INDIO_DIRECT_MODE;
	indio_dev->info = adc->chip->family->has_common_reference ? &ads1299_info : &ads1298_info;

	ads129x_list_scales(adc);
	return ads129x_list_rates(adc);
}
