/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the parts of the emulated chip share. It is written from the datasheets
 * and uses no definition of the driver's, so that a slip in one shows in the other.
 */
#ifndef ADS129X_EMULATOR_H
#define ADS129X_EMULATOR_H

#include <linux/gpio/driver.h>
#include <linux/hrtimer.h>
#include <linux/list.h>
#include <linux/miscdevice.h>
#include <linux/mutex.h>
#include <linux/prandom.h>
#include <linux/property.h>
#include <linux/regulator/driver.h>
#include <linux/spinlock.h>
#include <linux/wait.h>

#define EMU_NAME		"ads129x-emulator"
#define EMU_MAX_CHIPS		8
#define EMU_INPUTS		8
#define EMU_FRAME_BYTES		(3 + 3 * EMU_INPUTS)
#define EMU_DEFAULT_QUEUE	65536
#define EMU_MAX_QUEUE		(4 * 1024 * 1024)

enum emu_register {
	EMU_ID, EMU_CONFIG1, EMU_CONFIG2, EMU_CONFIG3, EMU_LOFF, EMU_CH1SET,
	EMU_RLD_SENSP = 0x0d, EMU_RLD_SENSN, EMU_LOFF_SENSP, EMU_LOFF_SENSN, EMU_LOFF_FLIP,
	EMU_LOFF_STATP, EMU_LOFF_STATN, EMU_GPIO, EMU_MISC1, EMU_MISC2, EMU_CONFIG4,
	EMU_WCT1, EMU_WCT2, EMU_REGISTERS
};

enum emu_pin { EMU_PIN_RESET, EMU_PIN_PWDN, EMU_PIN_START, EMU_PINS };

/* What the next byte on DIN means. */
enum emu_phase { EMU_OPCODE, EMU_READ_COUNT, EMU_READING, EMU_WRITE_COUNT, EMU_WRITING };

struct emu_model {
	const char *name;
	u8 id;
	u8 channels;
	bool ads1299;
};

/* How the chip is wired, from the "chips" parameter. Zero means absent. */
struct emu_wiring {
	u32 avdd_mv;
	u32 vref_mv;
	u32 clock_hz;
	u32 sclk_hz;
	u32 vcap_ms;
	u32 id;
	u32 gpios;
	u32 start_high;
	u32 lead_off_na;
	u32 common_reference;
	u32 labels;
	u32 dead;
	u32 always_on;
	u32 no_cpha;
};

/* Set through sysfs; README.md describes each. */
struct emu_knobs {
	int queue_limit;
	int lead_off;
	int noise;
	int wire_time;
	int drdy_cut;
	int clock_stopped;
	int clock_ppm;
	int no_power;
	int bad_status;
	int spi_errors;
	int spi_stall_us;
	int irq_delay_us;
	int drdy_glitches;
	int stray_irq_us;
};

/* One channel's path from input to code, worked out when a register changes. */
struct emu_path {
	u8 mux;
	u8 gain;
	u32 noise_nv;
};

struct emu_queue {
	struct list_head blocks;
	wait_queue_head_t room;
	u64 queued;
	u64 consumed;
	u64 mark;
	u64 mark_ns;
};

struct emu_chip {
	const struct emu_model *model;
	struct emu_wiring wiring;
	char name[sizeof(EMU_NAME) + 4];

	/* The board around the chip. */
	struct device *dev;
	struct miscdevice misc;
	struct gpio_chip gpio;
	struct hrtimer timer;
	int irq;

	/* Guards everything below. The timer takes it, in interrupt context. */
	spinlock_t lock;
	struct emu_knobs knobs;
	struct emu_queue queue;
	u64 violations;
	/* Set from an injected reset or power loss until the host resets the chip. */
	bool ignore_violations;

	bool supplied;
	bool pins[EMU_PINS];
	bool powered;
	bool standby;
	bool continuous;
	u8 registers[EMU_REGISTERS];
	u64 responds_from_ns;
	u64 power_good_ns;
	u64 quiet_until_ns;
	u64 reset_fell_ns;
	u64 reference_ready_ns;

	u64 clock_fs;
	u64 clock_stopped_ns;
	bool started;
	bool converting;
	u64 next_ns;
	u32 next_fs;
	u64 clocks;
	u64 conversions;
	bool drdy_fell;
	u64 irq_held_until_ns;
	u64 false_edge_ns;

	struct emu_path paths[EMU_INPUTS];
	s32 inputs_nv[EMU_INPUTS];
	struct rnd_state random;
	u8 frame[EMU_FRAME_BYTES];
	bool frame_unsettled;

	bool selected;
	u64 deselected_ns;
	u64 last_clock_ns;
	u64 requested_hold_ns;
	enum emu_phase phase;
	u8 address;
	u8 remaining;
	u8 shift[EMU_FRAME_BYTES];
	u8 shift_left;
};

static inline unsigned int emu_frame_bytes(const struct emu_chip *chip)
{
	return 3 + 3 * chip->model->channels;
}

/* main.c */
extern struct emu_chip *emu_chips[EMU_MAX_CHIPS];

/* chip.c: the caller holds chip->lock, here and for the next three files. */
void emu_violation(struct emu_chip *chip, const char *what);
u64 emu_clocks_ns(const struct emu_chip *chip, u32 clocks);
void emu_reset(struct emu_chip *chip, u64 now);
void emu_update_power(struct emu_chip *chip, u64 now);
void emu_update_clock(struct emu_chip *chip, u64 now);
void emu_set_pin(struct emu_chip *chip, enum emu_pin pin, bool high, u64 now);
void emu_restart_filter(struct emu_chip *chip, u64 now);
void emu_advance(struct emu_chip *chip, u64 now);
void emu_arm_timer(struct emu_chip *chip);
enum hrtimer_restart emu_tick(struct hrtimer *timer);

/* serial.c */
void emu_select(struct emu_chip *chip, bool selected, u64 now);
void emu_exchange(struct emu_chip *chip, const u8 *din, u8 *dout, unsigned int length,
		  u32 sclk_hz, u64 now);

/* registers.c */
void emu_default_registers(struct emu_chip *chip);
u8 emu_read_register(struct emu_chip *chip, u8 address);
void emu_write_register(struct emu_chip *chip, u8 address, u8 value, u64 now);
u32 emu_frame_clocks(const struct emu_chip *chip);

/* analog.c */
void emu_update_paths(struct emu_chip *chip);
void emu_convert(struct emu_chip *chip, u64 when);
u32 emu_lead_off_na(const struct emu_chip *chip);

/* queue.c: emu_queue_take() and emu_queue_flush() need chip->lock. */
extern const struct file_operations emu_queue_fops;
void emu_queue_take(struct emu_chip *chip, u64 when);
void emu_queue_flush(struct emu_chip *chip);

/* controls.c */
extern const struct attribute_group *emu_control_groups[];

/* board.c and controller.c: what they make lasts as long as chip->dev is bound. */
int emu_add_board(struct emu_chip *chip, const char *consumer);
const struct software_node *emu_add_description(struct emu_chip *chip);
int emu_add_bus(struct emu_chip *chip);

/* device-tree.c */
struct spi_controller;
int emu_join_device_tree(struct emu_chip *chip, struct spi_controller *controller);

#endif
