// SPDX-License-Identifier: GPL-2.0-only
/*
 * From DRDY to the IIO buffer.
 *
 * The chip holds one frame, so each must be fetched within a sample period.
 * The interrupt handler numbers the conversion. Its real-time thread calls
 * spi_sync(), which on an idle bus does the transfer in that same thread: one
 * wake-up for each frame, and no wait for the SPI core's worker.
 */
#include <linux/bitfield.h>
#include <linux/bitops.h>
#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/iio/buffer.h>
#include <linux/iio/kfifo_buf.h>
#include <linux/interrupt.h>
#include <linux/string.h>

#include "ads129x.h"
#include "compat.h"

#define ADS129X_WATCHDOG_MS		100
#define ADS129X_READ_TIMEOUT_MS		250
#define ADS129X_MAX_BATCH_NS		(4 * NSEC_PER_MSEC)

static s32 ads129x_code(const struct ads129x_frame *frame, unsigned int channel)
{
	u32 word = get_unaligned_be24(&frame->bytes[(1 + channel) * ADS129X_WORD_BYTES]);

	return sign_extend32(word, ADS129X_WORD_BITS - 1);
}

static void ads129x_push(struct ads129x *adc, const struct ads129x_frame *frame)
{
	unsigned long mask = *adc->indio_dev->active_scan_mask;
	unsigned int i, used = 0, channels = adc->chip->num_channels;
	struct {
		u32 words[ADS129X_MAX_CHANNELS + ADS129X_EXTRA_TIMESTAMP];
		s64 timestamp __aligned(8);
	} scan = { };

	for (i = 0; i < channels; i++) {
		if (mask & BIT(i))
			scan.words[used++] = ads129x_code(frame, i);
	}
	if (mask & BIT(channels + ADS129X_EXTRA_FRAME))
		scan.words[used++] = frame->number;
	if (mask & BIT(channels + ADS129X_EXTRA_STATUS))
		scan.words[used++] = get_unaligned_be24(frame->bytes);

	if (iio_push_to_buffers_with_timestamp(adc->indio_dev, &scan, frame->timestamp))
		atomic_inc(&adc->faults[ADS129X_FAULT_BUFFER_FULL]);
}

static unsigned int ads129x_push_batch(struct ads129x *adc)
{
	struct ads129x_stream *stream = &adc->stream;
	unsigned int i, count = stream->batched;

	lockdep_assert_held(&stream->batch_lock);
	for (i = 0; i < count; i++)
		ads129x_push(adc, &stream->batch[i]);
	stream->batched = 0;
	return count;
}

int ads129x_stream_set_watermark(struct iio_dev *indio_dev, unsigned int frames)
{
	struct ads129x *adc = iio_priv(indio_dev);

	adc->stream.watermark = max(frames, 1U);
	return 0;
}

int ads129x_stream_flush(struct iio_dev *indio_dev, unsigned int frames)
{
	struct ads129x *adc = iio_priv(indio_dev);
	struct ads129x_stream *stream = &adc->stream;
	unsigned int count;

	spin_lock(&stream->batch_lock);
	count = ads129x_push_batch(adc);
	/* The reader is taking all that there is, and will then wait for a full watermark. */
	stream->until_watermark = stream->watermark;
	spin_unlock(&stream->batch_lock);
	return count;
}

/*
 * Every push wakes the reader, if only to find the watermark still ahead, and
 * that costs as much as fetching the frame. So frames that it is not yet
 * waiting for are held back, as a hardware FIFO would hold them.
 */
static void ads129x_deliver(struct ads129x *adc, const struct ads129x_frame *frame)
{
	struct ads129x_stream *stream = &adc->stream;

	if (!stream->buffered) {
		stream->single = *frame;
		complete(&stream->single_done);
		return;
	}

	spin_lock(&stream->batch_lock);
	stream->batch[stream->batched++] = *frame;
	if (!--stream->until_watermark || stream->batched == stream->max_batch)
		ads129x_push_batch(adc);
	if (!stream->until_watermark)
		stream->until_watermark = stream->watermark;
	spin_unlock(&stream->batch_lock);
}

/* RDATA, unlike continuous-read mode, is not damaged by a conversion that ends meanwhile. */
static int ads129x_fetch(struct ads129x *adc, struct ads129x_frame *frame)
{
	u32 status;
	int ret;

	ret = spi_sync(adc->spi, &adc->stream.message);
	if (ret) {
		atomic_inc(&adc->faults[ADS129X_FAULT_SPI_ERROR]);
		return ret;
	}

	memcpy(frame->bytes, &adc->frame_rx[1], sizeof(frame->bytes));
	status = get_unaligned_be24(frame->bytes);
	if (FIELD_GET(ADS129X_STATUS_PREFIX, status) != ADS129X_STATUS_PREFIX_GOOD) {
		atomic_inc(&adc->faults[ADS129X_FAULT_BAD_STATUS]);
		return -EBADMSG;
	}
	return 0;
}

static bool ads129x_frames_differ(const struct ads129x_frame *a, const struct ads129x_frame *b)
{
	return memcmp(a->bytes, b->bytes, sizeof(a->bytes));
}

/*
 * A read that overlapped the end of the next conversion got one frame or the
 * other. If @next is known to be that next frame and differs, it got its own.
 */
static void ads129x_judge_doubtful(struct ads129x *adc, const struct ads129x_frame *next)
{
	struct ads129x_stream *stream = &adc->stream;

	if (!stream->have_doubtful)
		return;

	stream->have_doubtful = false;
	if (next && next->number == stream->doubtful.number + 1 &&
	    ads129x_frames_differ(next, &stream->doubtful))
		ads129x_deliver(adc, &stream->doubtful);
	else
		atomic_inc(&adc->faults[ADS129X_FAULT_LATE_READ]);
}

static irqreturn_t ads129x_drdy(int irq, void *data)
{
	struct ads129x *adc = data;
	struct ads129x_stream *stream = &adc->stream;
	s64 timestamp = iio_get_time_ns(adc->indio_dev);
	u64 now_ns = ktime_get_ns();
	u32 frames;

	spin_lock(&stream->edge_lock);
	frames = ads129x_cadence_step(&stream->cadence, now_ns);
	if (frames) {
		stream->timestamp = timestamp - (now_ns - stream->cadence.frame_ns);
		stream->unread++;
	}
	spin_unlock(&stream->edge_lock);

	if (frames > 1)
		atomic_add(frames - 1, &adc->faults[ADS129X_FAULT_MISSED_DRDY]);
	return frames ? IRQ_WAKE_THREAD : IRQ_HANDLED;
}

static irqreturn_t ads129x_drdy_thread(int irq, void *data)
{
	struct ads129x *adc = data;
	struct ads129x_stream *stream = &adc->stream;
	u64 replaced_ns, now_ns;
	struct ads129x_frame frame;
	u32 unread, period_ns;

	spin_lock_irq(&stream->edge_lock);
	unread = stream->unread;
	stream->unread = 0;
	frame.number = stream->cadence.frame;
	frame.timestamp = stream->timestamp;
	period_ns = stream->cadence.period_ns;
	replaced_ns = stream->cadence.frame_ns + period_ns - period_ns / 16;
	spin_unlock_irq(&stream->edge_lock);

	if (!unread)
		return IRQ_HANDLED;
	if (unread > 1)
		atomic_add(unread - 1, &adc->faults[ADS129X_FAULT_LATE_READ]);

	if (ads129x_fetch(adc, &frame)) {
		ads129x_judge_doubtful(adc, NULL);
		return IRQ_HANDLED;
	}
	WRITE_ONCE(stream->good_reads, stream->good_reads + 1);

	/* Ask the clock too, since the next interrupt may be held up. */
	now_ns = ktime_get_ns();
	if (now_ns < replaced_ns && !READ_ONCE(stream->unread)) {
		ads129x_judge_doubtful(adc, &frame);
		ads129x_deliver(adc, &frame);
		return IRQ_HANDLED;
	}

	ads129x_judge_doubtful(adc, NULL);
	stream->doubtful = frame;
	stream->have_doubtful = true;
	if (now_ns >= replaced_ns + period_ns)
		ads129x_judge_doubtful(adc, NULL);

	/* The next read follows at once. */
	ndelay(ads129x_wait_ns(adc, ADS129X_CS_HIGH_CLOCKS));
	return IRQ_HANDLED;
}

static void ads129x_listen(struct ads129x *adc)
{
	adc->stream.listening = true;
	enable_irq(adc->spi->irq);
}

/* On return no read is in flight, and all that was read has been pushed. */
static void ads129x_stop_listening(struct ads129x *adc)
{
	if (!adc->stream.listening)
		return;

	adc->stream.listening = false;
	disable_irq(adc->spi->irq);
	ads129x_judge_doubtful(adc, NULL);
	ads129x_stream_flush(adc->indio_dev, 0);
}

static void ads129x_sleep_periods(const struct ads129x *adc, unsigned int periods)
{
	fsleep(periods * ads129x_period_ns(adc) / NSEC_PER_USEC);
}

static void ads129x_stop(struct ads129x *adc)
{
	ads129x_stop_listening(adc);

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
	s64 reference_us = ktime_us_delta(adc->reference_ready, ktime_get());
	u32 settling_ns = ADS129X_SETTLING_FRAMES * ads129x_period_ns(adc);
	int ret = 0;

	if (reference_us >= 0)
		fsleep(reference_us + 1);

	/* Waiting out the filter also serves boards that tie START high. */
	ads129x_cadence_restart(&adc->stream.cadence,
				ktime_get_ns() + settling_ns - settling_ns / 16);
	ads129x_listen(adc);

	if (adc->start_gpio)
		gpiod_set_value_cansleep(adc->start_gpio, 1);
	else
		ret = ads129x_command(adc, ADS129X_CMD_START);

	if (ret)
		ads129x_stop(adc);
	else
		adc->disturbed = false;
	return ret;
}

static int ads129x_start_afresh(struct ads129x *adc)
{
	int ret;

	ret = ads129x_configure(adc);
	if (ret)
		return ret;

	ads129x_cadence_init(&adc->stream.cadence, ads129x_period_ns(adc));
	return ads129x_start(adc);
}

/* Noise makes any two conversions differ, unless every input is at a rail. */
static bool ads129x_is_converting(struct ads129x *adc)
{
	struct ads129x_frame first, second;

	if (ads129x_fetch(adc, &first))
		return false;

	ads129x_sleep_periods(adc, 2);
	return !ads129x_fetch(adc, &second) && ads129x_frames_differ(&first, &second);
}

/*
 * Returns what was found wrong, if the cause is still there. The interrupt
 * stays off until the registers are known to be right.
 */
static const char *ads129x_recover(struct ads129x *adc)
{
	int ret;

	ads129x_stop_listening(adc);
	ret = ads129x_configure(adc);
	if (ret == -ENXIO)
		return "the chip does not answer: check its supplies, clock and SPI wires";
	if (ret)
		return "SPI transfers fail";

	if (!adc->disturbed && ads129x_is_converting(adc)) {
		/* Leaving it to run keeps the count of lost frames exact. */
		ads129x_listen(adc);
		return "the chip converts but no frame arrives: check DRDY";
	}

	ads129x_stop(adc);
	if (ads129x_start(adc))
		return "SPI transfers fail";
	return "conversions stopped: check START and DRDY";
}

static void ads129x_arm_watchdog(struct ads129x *adc)
{
	queue_delayed_work(system_long_wq, &adc->stream.watchdog,
			   msecs_to_jiffies(ADS129X_WATCHDOG_MS));
}

static void ads129x_watch(struct ads129x *adc)
{
	struct ads129x_stream *stream = &adc->stream;
	u32 reads = READ_ONCE(stream->good_reads);
	const char *diagnosis;

	if (reads != stream->seen_reads) {
		stream->seen_reads = reads;
		stream->diagnosis = NULL;
		return;
	}

	if (!stream->diagnosis) {
		atomic_inc(&adc->faults[ADS129X_FAULT_STALL]);
		/* Most stalls end at the first try, and then a diagnosis would mislead. */
		ads129x_recover(adc);
		stream->diagnosis = "";
		return;
	}

	diagnosis = ads129x_recover(adc);
	if (!*stream->diagnosis)
		dev_warn_ratelimited(&adc->spi->dev, "%s\n", diagnosis);
	stream->diagnosis = diagnosis;
}

static void ads129x_watchdog(struct work_struct *work)
{
	struct ads129x *adc = container_of(work, struct ads129x, stream.watchdog.work);

	mutex_lock(&adc->lock);
	ads129x_watch(adc);
	mutex_unlock(&adc->lock);
	ads129x_arm_watchdog(adc);
}

static int ads129x_buffer_postenable(struct iio_dev *indio_dev)
{
	struct ads129x *adc = iio_priv(indio_dev);
	struct ads129x_stream *stream = &adc->stream;
	int ret;

	mutex_lock(&adc->lock);
	stream->max_batch = clamp_t(u32, ADS129X_MAX_BATCH_NS / ads129x_period_ns(adc), 1,
				    ADS129X_MAX_BATCH);
	stream->until_watermark = stream->watermark;
	stream->seen_reads = stream->good_reads;
	stream->diagnosis = NULL;
	stream->buffered = true;
	ret = ads129x_start_afresh(adc);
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

	cancel_delayed_work_sync(&adc->stream.watchdog);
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
int ads129x_stream_read_once(struct ads129x *adc, unsigned int channel, int *code)
{
	struct ads129x_stream *stream = &adc->stream;
	unsigned long left;
	int ret;

	if (stream->buffered)
		return -EBUSY;

	reinit_completion(&stream->single_done);
	ret = ads129x_start_afresh(adc);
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

void ads129x_stream_suspend(struct ads129x *adc)
{
	cancel_delayed_work_sync(&adc->stream.watchdog);
	mutex_lock(&adc->lock);
	if (adc->stream.buffered)
		ads129x_stop(adc);
	mutex_unlock(&adc->lock);
}

void ads129x_stream_resume(struct ads129x *adc)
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

int ads129x_stream_init(struct ads129x *adc)
{
	struct ads129x_stream *stream = &adc->stream;
	struct device *dev = &adc->spi->dev;
	int ret;

	spin_lock_init(&stream->edge_lock);
	spin_lock_init(&stream->batch_lock);
	init_completion(&stream->single_done);
	INIT_DELAYED_WORK(&stream->watchdog, ads129x_watchdog);

	adc->frame_tx[0] = ADS129X_CMD_RDATA;
	stream->transfer = (struct spi_transfer) {
		.tx_buf = adc->frame_tx,
		.rx_buf = adc->frame_rx,
		.len = 1 + ads129x_frame_bytes(adc),
		.delay.value = ads129x_wait_ns(adc, ADS129X_DECODE_CLOCKS),
		.delay.unit = SPI_DELAY_UNIT_NSECS,
	};
	spi_message_init_with_transfers(&stream->message, &stream->transfer, 1);
	ret = devm_spi_optimize_message(dev, adc->spi, &stream->message);
	if (ret)
		return ret;

	/* Not IRQF_ONESHOT: edges must be counted while the thread is still reading. */
	ret = devm_request_threaded_irq(dev, adc->spi->irq, ads129x_drdy, ads129x_drdy_thread,
					IRQF_TRIGGER_FALLING | IRQF_NO_AUTOEN, dev_name(dev), adc);
	if (ret)
		return dev_err_probe(dev, ret, "cannot get the DRDY interrupt\n");

	return devm_iio_kfifo_buffer_setup(dev, adc->indio_dev, &ads129x_buffer_ops);
}
