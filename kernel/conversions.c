// SPDX-License-Identifier: GPL-2.0-only
/* Starts and stops conversions, and brings them back after a fault. */
#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/iio/buffer.h>
#include <linux/iio/kfifo_buf.h>

#include "ads129x.h"

/* Both are well above the slowest start: 4 periods of 5.5 ms, on a 1.5 MHz clock. */
#define ADS129X_WATCHDOG_MS		100
#define ADS129X_READ_TIMEOUT_MS		250

static void ads129x_sleep_periods(const struct ads129x *adc, unsigned int periods)
{
	fsleep(periods * ads129x_period_ns(adc) / NSEC_PER_USEC);
}

static void ads129x_stop(struct ads129x *adc)
{
	ads129x_disable_drdy(adc);

	/* A failure is counted, and the next start checks the chip anyway. */
	if (adc->start_gpio)
		gpiod_set_value_cansleep(adc->start_gpio, 0);
	else
		ads129x_command(adc, ADS129X_CMD_STOP);

	/* The conversion under way still finishes. */
	ads129x_sleep_periods(adc, 2);
}

/* The chip must be configured, and the interrupt off. */
static int ads129x_start(struct ads129x *adc)
{
	int ret;

	ads129x_sleep_until(adc->reference_ready);

	if (adc->start_gpio) {
		gpiod_set_value_cansleep(adc->start_gpio, 1);
	} else {
		/* An earlier STOP may have been lost, and START is undefined while converting. */
		ret = ads129x_command(adc, ADS129X_CMD_STOP) ?:
		      ads129x_command(adc, ADS129X_CMD_START);
		if (ret)
			return ret;
	}
	adc->needs_restart = false;

	/* The clock is read after START, so that a delay here can only lengthen the wait. */
	ads129x_cadence_restart(&adc->stream.cadence, ktime_get_ns() + ads129x_settling_ns(adc));
	ads129x_enable_drdy(adc);
	return 0;
}

static int ads129x_configure_and_start(struct ads129x *adc)
{
	int ret;

	ret = ads129x_configure(adc);
	if (ret)
		return ret;

	ads129x_cadence_init(&adc->stream.cadence, ads129x_period_ns(adc));
	return ads129x_start(adc);
}

/*
 * Returns 1 if the chip is converting, 0 if not, or a negative error. Noise
 * makes any two conversions differ, unless every input is at a rail.
 */
static int ads129x_check_converting(struct ads129x *adc)
{
	struct ads129x_frame first, second;
	int ret;

	ret = ads129x_fetch(adc, &first);
	if (ret)
		return ret;

	ads129x_sleep_periods(adc, 2);
	return ads129x_fetch(adc, &second) ?: ads129x_frames_differ(&first, &second);
}

/*
 * Tries to end a stall, and returns its likely cause, to be logged if it lasts.
 * The interrupt stays off until the registers are known to be right.
 */
static const char *ads129x_recover(struct ads129x *adc)
{
	int ret;

	ads129x_disable_drdy(adc);
	ret = ads129x_configure(adc);
	if (ret == -ENXIO)
		return "the chip does not answer: check its supplies, clock and SPI wires";
	if (ret)
		return "SPI transfers fail";

	ret = adc->needs_restart ? 0 : ads129x_check_converting(adc);
	if (ret > 0) {
		/* Leaving it to run keeps the count of lost frames exact. */
		ads129x_wait_cs_high(adc);
		ads129x_enable_drdy(adc);
		return "the chip converts but no frame arrives: check DRDY";
	}

	ads129x_stop(adc);
	if (ads129x_start(adc))
		return "SPI transfers fail";
	if (ret == -EBADMSG)
		return "frames arrive damaged: check SCLK and DOUT, or lower spi-max-frequency";
	return "conversions stopped: check START and DRDY";
}

static void ads129x_arm_watchdog(struct ads129x *adc)
{
	queue_delayed_work(system_long_wq, &adc->watchdog,
			   msecs_to_jiffies(ADS129X_WATCHDOG_MS));
}

static void ads129x_check_progress(struct ads129x *adc)
{
	u32 reads = READ_ONCE(adc->stream.good_reads);
	const char *diagnosis;

	if (reads != adc->seen_reads) {
		adc->seen_reads = reads;
		adc->recoveries = 0;
		return;
	}

	if (!adc->recoveries++)
		atomic_inc(&adc->faults[ADS129X_FAULT_STALL]);

	/* Warn once for each stall, and only if the first attempt did not end it. */
	diagnosis = ads129x_recover(adc);
	if (adc->recoveries == 2)
		dev_warn_ratelimited(&adc->spi->dev, "%s\n", diagnosis);
}

static void ads129x_watchdog(struct work_struct *work)
{
	struct ads129x *adc = container_of(work, struct ads129x, watchdog.work);

	mutex_lock(&adc->lock);
	ads129x_check_progress(adc);
	mutex_unlock(&adc->lock);
	ads129x_arm_watchdog(adc);
}

static int ads129x_buffer_postenable(struct iio_dev *indio_dev)
{
	struct ads129x *adc = iio_priv(indio_dev);
	struct ads129x_stream *stream = &adc->stream;
	int ret;

	mutex_lock(&adc->lock);
	adc->seen_reads = stream->good_reads;
	adc->recoveries = 0;
	stream->buffered = true;
	ret = ads129x_configure_and_start(adc);
	if (ret)
		stream->buffered = false;
	else
		ads129x_arm_watchdog(adc);
	mutex_unlock(&adc->lock);
	return ret;
}

static int ads129x_buffer_predisable(struct iio_dev *indio_dev)
{
	struct ads129x *adc = iio_priv(indio_dev);

	cancel_delayed_work_sync(&adc->watchdog);
	mutex_lock(&adc->lock);
	ads129x_stop(adc);
	adc->stream.buffered = false;
	mutex_unlock(&adc->lock);
	return 0;
}

static const struct iio_buffer_setup_ops ads129x_buffer_ops = {
	.postenable = ads129x_buffer_postenable,
	.predisable = ads129x_buffer_predisable,
};

/* The caller holds adc->lock. */
int ads129x_read_once(struct ads129x *adc, unsigned int channel, int *code)
{
	struct ads129x_stream *stream = &adc->stream;
	unsigned long left;
	int ret;

	if (stream->buffered)
		return -EBUSY;

	reinit_completion(&stream->single_done);
	ret = ads129x_configure_and_start(adc);
	if (ret)
		return ret;

	left = wait_for_completion_timeout(&stream->single_done,
					   msecs_to_jiffies(ADS129X_READ_TIMEOUT_MS));
	ads129x_stop(adc);
	if (!left)
		return -ETIMEDOUT;

	*code = ads129x_code(&stream->single, channel);
	return 0;
}

void ads129x_pause_stream(struct ads129x *adc)
{
	cancel_delayed_work_sync(&adc->watchdog);
	mutex_lock(&adc->lock);
	if (adc->stream.buffered)
		ads129x_stop(adc);
	mutex_unlock(&adc->lock);
}

void ads129x_resume_stream(struct ads129x *adc)
{
	mutex_lock(&adc->lock);
	if (adc->stream.buffered) {
		/* If this fails, the watchdog goes on trying. */
		if (!ads129x_configure(adc))
			ads129x_start(adc);
		ads129x_arm_watchdog(adc);
	}
	mutex_unlock(&adc->lock);
}

int ads129x_add_buffer(struct ads129x *adc)
{
	INIT_DELAYED_WORK(&adc->watchdog, ads129x_watchdog);
	return devm_iio_kfifo_buffer_setup(&adc->spi->dev, adc->indio_dev, &ads129x_buffer_ops);
}
