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
#include <linux/iio/buffer.h>
#include <linux/interrupt.h>
#include <linux/string.h>

#include "ads129x.h"
#include "compat.h"

/* The most signal that a batch holds back: one period at the slowest rate. */
#define ADS129X_MAX_BATCH_NS		(4 * NSEC_PER_MSEC)

s32 ads129x_code(const struct ads129x_frame *frame, unsigned int channel)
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
		__aligned_u64 timestamp;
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

	spin_lock(&adc->stream.batch_lock);
	adc->stream.watermark = max(frames, 1U);
	adc->stream.until_watermark = adc->stream.watermark;
	spin_unlock(&adc->stream.batch_lock);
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
 * Every push wakes the reader, even below its watermark, and that costs as much
 * as fetching the frame. So frames are batched until the watermark is reached,
 * as a hardware FIFO would batch them.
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

/* Keeps CS high for its minimum time. Needed only if another read may follow at once. */
void ads129x_wait_cs_high(const struct ads129x *adc)
{
	ndelay(ads129x_wait_ns(adc, ADS129X_CS_HIGH_CLOCKS));
}

/* RDATA, unlike continuous-read mode, is not damaged by a conversion that ends meanwhile. */
int ads129x_fetch(struct ads129x *adc, struct ads129x_frame *frame)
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

bool ads129x_frames_differ(const struct ads129x_frame *a, const struct ads129x_frame *b)
{
	return memcmp(a->bytes, b->bytes, sizeof(a->bytes));
}

/*
 * A read that overlapped the end of conversion N + 1 returned frame N or N + 1.
 * If @next is frame N + 1 and differs from it, it was frame N and is delivered.
 * Otherwise, or if @next is NULL, it is dropped and counted.
 */
static void ads129x_resolve_ambiguous(struct ads129x *adc, const struct ads129x_frame *next)
{
	struct ads129x_stream *stream = &adc->stream;

	if (!stream->have_ambiguous)
		return;

	stream->have_ambiguous = false;
	if (next && next->number == stream->ambiguous.number + 1 &&
	    ads129x_frames_differ(next, &stream->ambiguous))
		ads129x_deliver(adc, &stream->ambiguous);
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
	stream->timestamp = timestamp - (now_ns - stream->cadence.frame_ns);
	if (frames)
		stream->unread++;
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
	/*
	 * An interrupt does not prove that the first conversion has ended: the IRQ
	 * core replays an edge that came while the interrupt was off, after any
	 * delay. RDATA would then return a well-formed frame from before the start.
	 */
	if (unlikely(stream->cadence.frame_ns < stream->cadence.settled_ns)) {
		spin_unlock_irq(&stream->edge_lock);
		ads129x_sleep_until(ns_to_ktime(stream->cadence.settled_ns));
		spin_lock_irq(&stream->edge_lock);
	}
	unread = stream->unread;
	stream->unread = 0;
	frame.number = stream->cadence.frame;
	frame.timestamp = stream->timestamp;
	period_ns = stream->cadence.period_ns;
	/* When the next conversion may end, with a margin for interrupt latency. */
	replaced_ns = stream->cadence.frame_ns + period_ns - period_ns / 16;
	spin_unlock_irq(&stream->edge_lock);

	if (!unread)
		return IRQ_HANDLED;
	if (unread > 1)
		atomic_add(unread - 1, &adc->faults[ADS129X_FAULT_LATE_READ]);

	if (ads129x_fetch(adc, &frame)) {
		ads129x_resolve_ambiguous(adc, NULL);
		ads129x_wait_cs_high(adc);
		return IRQ_HANDLED;
	}
	WRITE_ONCE(stream->good_reads, stream->good_reads + 1);

	/* Was the read in time? The next interrupt may be late, so check the clock too. */
	now_ns = ktime_get_ns();
	if (now_ns < replaced_ns && !READ_ONCE(stream->unread)) {
		ads129x_resolve_ambiguous(adc, &frame);
		ads129x_deliver(adc, &frame);
		return IRQ_HANDLED;
	}

	ads129x_resolve_ambiguous(adc, NULL);
	stream->ambiguous = frame;
	stream->have_ambiguous = true;
	if (now_ns >= replaced_ns + period_ns)
		ads129x_resolve_ambiguous(adc, NULL);

	ads129x_wait_cs_high(adc);
	return IRQ_HANDLED;
}

void ads129x_enable_drdy(struct ads129x *adc)
{
	struct ads129x_stream *stream = &adc->stream;

	spin_lock(&stream->batch_lock);
	stream->max_batch = clamp_t(u32, ADS129X_MAX_BATCH_NS / ads129x_period_ns(adc), 1,
				    ADS129X_MAX_BATCH);
	spin_unlock(&stream->batch_lock);
	stream->drdy_enabled = true;
	enable_irq(adc->spi->irq);
}

/* On return no read is in flight, and all that was read has been pushed. */
void ads129x_disable_drdy(struct ads129x *adc)
{
	if (!adc->stream.drdy_enabled)
		return;

	adc->stream.drdy_enabled = false;
	disable_irq(adc->spi->irq);
	ads129x_resolve_ambiguous(adc, NULL);
	spin_lock(&adc->stream.batch_lock);
	ads129x_push_batch(adc);
	spin_unlock(&adc->stream.batch_lock);
}

int ads129x_stream_init(struct ads129x *adc)
{
	struct ads129x_stream *stream = &adc->stream;
	struct device *dev = &adc->spi->dev;
	int ret;

	spin_lock_init(&stream->edge_lock);
	spin_lock_init(&stream->batch_lock);
	init_completion(&stream->single_done);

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

	return 0;
}
