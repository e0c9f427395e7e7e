/* SPDX-License-Identifier: GPL-2.0-only */
/* What the parts of the ADS129x driver share. */
#ifndef ADS129X_H
#define ADS129X_H

#include <linux/atomic.h>
#include <linux/completion.h>
#include <linux/iio/iio.h>
#include <linux/ktime.h>
#include <linux/mutex.h>
#include <linux/spi/spi.h>
#include <linux/spinlock.h>
#include <linux/workqueue.h>

#include "cadence.h"
#include "registers.h"

#define ADS129X_NUM_GAINS	7
#define ADS129X_MAX_RATES	8
#define ADS129X_NUM_CURRENTS	4
#define ADS129X_MAX_BATCH	32

/* These follow the voltage channels in a scan. */
enum ads129x_extra_channel {
	ADS129X_EXTRA_FRAME,
	ADS129X_EXTRA_STATUS,
	ADS129X_EXTRA_TIMESTAMP,
	ADS129X_NUM_EXTRAS
};

enum ads129x_fault {
	ADS129X_FAULT_BAD_STATUS,
	ADS129X_FAULT_SPI_ERROR,
	ADS129X_FAULT_LATE_READ,
	ADS129X_FAULT_MISSED_DRDY,
	ADS129X_FAULT_BUFFER_FULL,
	ADS129X_FAULT_STALL,
	ADS129X_FAULT_RESET,
	ADS129X_NUM_FAULTS
};

/**
 * struct ads129x_family - what differs between the ADS129x and the ADS1299
 * @id_mask: bits of the ID register that are not a revision
 * @num_registers: size of the register map
 * @defaults: registers as the driver first sets them
 * @gains: gains, in rising order
 * @gain_codes: the CHnSET code of each
 * @num_rates: rates; the first is the slowest, and each doubles the one before
 * @rate_mask: bits of CONFIG1 that set the rate
 * @rate_bits: their value for each rate
 * @settling_half_periods: half periods from START to the first conversion
 * @min_oversampling: oversampling ratio when CONFIG1.DR is 0
 * @lead_off_na: lead-off current for each code
 * @min_clock_hz: slowest external clock
 * @vref_uv: the internal reference
 * @high_vref_uv: the one that CONFIG3.VREF_4V selects, or 0
 * @has_common_reference: the SRB1 pin can replace every negative input
 */
struct ads129x_family {
	u8 id_mask;
	u8 num_registers;
	u8 defaults[ADS129X_MAX_REGISTERS];
	u8 gains[ADS129X_NUM_GAINS];
	u8 gain_codes[ADS129X_NUM_GAINS];
	u8 num_rates;
	u8 rate_mask;
	u8 rate_bits[ADS129X_MAX_RATES];
	u8 settling_half_periods;
	u8 min_oversampling;
	u32 lead_off_na[ADS129X_NUM_CURRENTS];
	u32 min_clock_hz;
	u32 vref_uv;
	u32 high_vref_uv;
	bool has_common_reference;
};

struct ads129x_chip {
	const char *name;
	const struct ads129x_family *family;
	u8 id;
	u8 num_channels;
};

struct ads129x_frame {
	u32 number;
	s64 timestamp;
	u8 bytes[ADS129X_MAX_FRAME_BYTES];
};

/**
 * struct ads129x_stream - the way from DRDY to the IIO buffer
 * @edge_lock: guards @cadence, @unread and @timestamp
 * @cadence: number and time of the latest conversion
 * @unread: conversions announced since the interrupt thread last looked
 * @timestamp: time of the latest, on the IIO device's clock
 * @message: reads one frame
 * @transfer: its only transfer
 * @ambiguous: a frame whose read overlapped the next conversion
 * @have_ambiguous: @ambiguous is held until the next read shows which conversion it is
 * @good_reads: counts frames read intact, for the watchdog
 * @single: the frame of a raw read
 * @single_done: @single is filled
 * @batch_lock: guards the five members after it
 * @batch: frames not yet pushed
 * @batched: how many there are
 * @max_batch: how many there may be
 * @watermark: frames that the reader waits for
 * @until_watermark: frames to come before the reader has that many
 * @buffered: the IIO buffer is on; changes only while the interrupt is off
 * @drdy_enabled: the interrupt is on
 */
struct ads129x_stream {
	spinlock_t edge_lock;
	struct ads129x_cadence cadence;
	u32 unread;
	s64 timestamp;

	struct spi_message message;
	struct spi_transfer transfer;
	struct ads129x_frame ambiguous;
	bool have_ambiguous;
	u32 good_reads;
	struct ads129x_frame single;
	struct completion single_done;

	spinlock_t batch_lock;
	struct ads129x_frame batch[ADS129X_MAX_BATCH];
	unsigned int batched;
	unsigned int max_batch;
	unsigned int watermark;
	unsigned int until_watermark;

	bool buffered;
	bool drdy_enabled;
};

/**
 * struct ads129x - one chip
 * @spi: its SPI device
 * @indio_dev: its IIO device
 * @chip: the model that the ID register names
 * @reset_gpio: the RESET line, or NULL
 * @start_gpio: the START line, or NULL
 * @powerdown_gpio: the PWDN line, or NULL
 * @clock_hz: nominal rate of its clock
 * @vref_uv: reference voltage
 * @labels: names of the voltage channels, or NULL
 * @num_rates: how many of the family's rates the bus can carry
 * @rates: those rates, in the form of @rates_type
 * @rates_type: IIO_VAL_INT, unless an odd clock makes fractions
 * @scales: millivolts per code at each gain, as IIO_VAL_INT_PLUS_NANO
 * @faults: counts since probe
 * @lock: guards the members below, the command buffer, and starting and stopping
 * @registers: what the chip's registers should hold; the only record of the settings
 * @configured: the chip was given them after the driver last reset it
 * @needs_restart: registers were written after conversions last started
 * @reference_ready: when the internal reference will have settled
 * @watchdog: looks for a stall, and recovers from it
 * @seen_reads: the stream's good reads at the watchdog's last run
 * @recoveries: attempts at recovery since the last good read
 * @stream: see &struct ads129x_stream
 * @command: buffer for commands and register access
 * @frame_tx: RDATA, then zeros, since the chip decodes whatever it is sent
 * @frame_rx: a spare byte, then the frame
 */
struct ads129x {
	struct spi_device *spi;
	struct iio_dev *indio_dev;
	const struct ads129x_chip *chip;
	struct gpio_desc *reset_gpio;
	struct gpio_desc *start_gpio;
	struct gpio_desc *powerdown_gpio;
	u32 clock_hz;
	u32 vref_uv;
	const char *labels[ADS129X_MAX_CHANNELS];
	unsigned int num_rates;
	int rates[2 * ADS129X_MAX_RATES];
	int rates_type;
	int scales[ADS129X_NUM_GAINS][2];
	atomic_t faults[ADS129X_NUM_FAULTS];

	struct mutex lock;
	u8 registers[ADS129X_MAX_REGISTERS];
	bool configured;
	bool needs_restart;
	ktime_t reference_ready;
	struct delayed_work watchdog;
	u32 seen_reads;
	u32 recoveries;

	struct ads129x_stream stream;

	u8 command[2 + ADS129X_MAX_REGISTERS] __aligned(IIO_DMA_MINALIGN);
	u8 frame_tx[1 + ADS129X_MAX_FRAME_BYTES] __aligned(IIO_DMA_MINALIGN);
	u8 frame_rx[1 + ADS129X_MAX_FRAME_BYTES] __aligned(IIO_DMA_MINALIGN);
};

static inline unsigned int ads129x_frame_bytes(const struct ads129x *adc)
{
	return (1 + adc->chip->num_channels) * ADS129X_WORD_BYTES;
}

/* chips.c */
const struct ads129x_chip *ads129x_find_chip(u8 id);

/* bus.c: once the IIO device is registered, callers hold adc->lock. */
u32 ads129x_clocks_ns(const struct ads129x *adc, u32 clocks);
u32 ads129x_wait_ns(const struct ads129x *adc, u32 clocks);
void ads129x_sleep_until(ktime_t time);
int ads129x_command(struct ads129x *adc, u8 opcode);
int ads129x_read_registers(struct ads129x *adc, u8 first, u8 *values, u8 count);
int ads129x_write_register(struct ads129x *adc, u8 reg, u8 value);
int ads129x_reset(struct ads129x *adc);
int ads129x_power_up(struct ads129x *adc);
u8 ads129x_managed_bits(const struct ads129x *adc, u8 reg);
int ads129x_configure(struct ads129x *adc);

/* settings.c */
int ads129x_rate_index(const struct ads129x *adc);
int ads129x_gain_index(const struct ads129x *adc, unsigned int channel);
u32 ads129x_period_ns(const struct ads129x *adc);
u32 ads129x_settling_ns(const struct ads129x *adc);
void ads129x_derive_settings(struct ads129x *adc);
int ads129x_change_setting(struct ads129x *adc, u8 reg, u8 mask, u8 value);
int ads129x_debug_register(struct iio_dev *indio_dev, unsigned int reg, unsigned int value,
			   unsigned int *result);

/* stream.c */
int ads129x_stream_init(struct ads129x *adc);
int ads129x_stream_set_watermark(struct iio_dev *indio_dev, unsigned int frames);
int ads129x_stream_flush(struct iio_dev *indio_dev, unsigned int frames);
void ads129x_enable_drdy(struct ads129x *adc);
void ads129x_disable_drdy(struct ads129x *adc);
void ads129x_wait_cs_high(const struct ads129x *adc);
int ads129x_fetch(struct ads129x *adc, struct ads129x_frame *frame);
bool ads129x_frames_differ(const struct ads129x_frame *a, const struct ads129x_frame *b);
s32 ads129x_code(const struct ads129x_frame *frame, unsigned int channel);

/* conversions.c */
int ads129x_add_buffer(struct ads129x *adc);
int ads129x_read_once(struct ads129x *adc, unsigned int channel, int *code);
void ads129x_pause_stream(struct ads129x *adc);
void ads129x_resume_stream(struct ads129x *adc);

/* attributes.c */
int ads129x_describe(struct ads129x *adc);

#endif
