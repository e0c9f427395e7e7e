// SPDX-License-Identifier: GPL-2.0-only
/* /dev/ads129x-emulatorN: electrode voltages that wait for their conversion. */
#include <linux/fs.h>
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "emulator.h"

#define EMU_INPUT_BYTES		(EMU_INPUTS * sizeof(__le32))
#define EMU_BLOCK_FRAMES	120

struct emu_block {
	struct list_head link;
	unsigned int count;
	unsigned int taken;
	__le32 frames[][EMU_INPUTS];
};

/* Pipes cut frames anywhere, so each open file keeps the start of its next one. */
struct emu_writer {
	struct emu_chip *chip;
	/* Guards the members below. */
	struct mutex lock;
	u8 partial[EMU_INPUT_BYTES];
	size_t partial_bytes;
};

static void emu_drop_block(struct emu_queue *queue, struct emu_block *block)
{
	list_del(&block->link);
	kfree(block);
	wake_up_interruptible(&queue->room);
}

/* Moves the next frame to the inputs; without one, they hold their voltages. */
void emu_queue_take(struct emu_chip *chip, u64 when)
{
	struct emu_queue *queue = &chip->queue;
	struct emu_block *block;
	unsigned int i;

	block = list_first_entry_or_null(&queue->blocks, struct emu_block, link);
	if (!block)
		return;

	for (i = 0; i < EMU_INPUTS; i++)
		chip->inputs_nv[i] = le32_to_cpu(block->frames[block->taken][i]);
	if (queue->consumed++ == queue->mark)
		queue->mark_ns = when;
	queue->queued--;
	if (++block->taken == block->count)
		emu_drop_block(queue, block);
}

void emu_queue_flush(struct emu_chip *chip)
{
	struct emu_block *block, *next;

	chip->queue.queued = 0;
	list_for_each_entry_safe(block, next, &chip->queue.blocks, link)
		emu_drop_block(&chip->queue, block);
}

/* Blocks are kept to a quarter of the limit, so that a writer wakes before the queue is dry. */
static size_t emu_next_block_frames(struct emu_chip *chip)
{
	s64 room;

	spin_lock_irq(&chip->lock);
	room = chip->knobs.queue_limit - (s64)chip->queue.queued;
	room = clamp_t(s64, room, 0, DIV_ROUND_UP(chip->knobs.queue_limit, 4));
	spin_unlock_irq(&chip->lock);
	return min_t(size_t, room, EMU_BLOCK_FRAMES);
}

/* Queues @count frames, and returns how many of the caller's bytes they took. */
static ssize_t emu_append(struct emu_writer *writer, const char __user *data, size_t count)
{
	size_t bytes = count * EMU_INPUT_BYTES - writer->partial_bytes;
	struct emu_chip *chip = writer->chip;
	struct emu_block *block;

	block = kmalloc(struct_size(block, frames, count), GFP_KERNEL);
	if (!block)
		return -ENOMEM;

	block->count = count;
	block->taken = 0;
	memcpy(block->frames, writer->partial, writer->partial_bytes);
	if (copy_from_user((u8 *)block->frames + writer->partial_bytes, data, bytes)) {
		kfree(block);
		return -EFAULT;
	}
	writer->partial_bytes = 0;

	spin_lock_irq(&chip->lock);
	list_add_tail(&block->link, &chip->queue.blocks);
	chip->queue.queued += count;
	spin_unlock_irq(&chip->lock);
	return bytes;
}

static ssize_t emu_write_some(struct emu_writer *writer, const char __user *data, size_t size,
			      bool may_wait)
{
	size_t whole = (writer->partial_bytes + size) / EMU_INPUT_BYTES;
	struct emu_chip *chip = writer->chip;
	size_t room;

	if (!whole) {
		if (copy_from_user(writer->partial + writer->partial_bytes, data, size))
			return -EFAULT;
		writer->partial_bytes += size;
		return size;
	}

	while (!(room = emu_next_block_frames(chip))) {
		if (!may_wait)
			return -EAGAIN;
		if (wait_event_interruptible(chip->queue.room, emu_next_block_frames(chip)))
			return -ERESTARTSYS;
	}
	return emu_append(writer, data, min(whole, room));
}

static ssize_t emu_write(struct file *file, const char __user *data, size_t size, loff_t *offset)
{
	struct emu_writer *writer = file->private_data;
	ssize_t ret = 0;
	size_t done;

	if (mutex_lock_interruptible(&writer->lock))
		return -ERESTARTSYS;

	for (done = 0; done < size; done += ret) {
		ret = emu_write_some(writer, data + done, size - done,
				     !(file->f_flags & O_NONBLOCK));
		if (ret < 0)
			break;
		/* A long write must not hold up the driver's interrupt thread. */
		cond_resched();
	}
	mutex_unlock(&writer->lock);
	return done ? (ssize_t)done : ret;
}

static __poll_t emu_poll(struct file *file, poll_table *wait)
{
	struct emu_writer *writer = file->private_data;

	poll_wait(file, &writer->chip->queue.room, wait);
	return emu_next_block_frames(writer->chip) ? EPOLLOUT | EPOLLWRNORM : 0;
}

static int emu_open(struct inode *inode, struct file *file)
{
	struct emu_writer *writer = kzalloc(sizeof(*writer), GFP_KERNEL);

	if (!writer)
		return -ENOMEM;

	writer->chip = container_of(file->private_data, struct emu_chip, misc);
	mutex_init(&writer->lock);
	file->private_data = writer;
	return stream_open(inode, file);
}

static int emu_release(struct inode *inode, struct file *file)
{
	kfree(file->private_data);
	return 0;
}

const struct file_operations emu_queue_fops = {
	.owner = THIS_MODULE,
	.open = emu_open,
	.release = emu_release,
	.write = emu_write,
	.poll = emu_poll,
};
