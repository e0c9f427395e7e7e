// SPDX-License-Identifier: GPL-2.0-or-later
#include "signal/generator.h"

#include <complex.h>

#include "base/alloc.h"
#include "base/random.h"
#include "base/text.h"
#include "signal/running.h"

#define MOTOR_UNITS 3
#define SPIKE_SECONDS 0.002 /* from a spike's middle to its peaks */
#define MUSCLE_SECONDS 0.008
#define ALPHA_SECONDS 0.12
#define QUIET 1e-6 /* a level below this is rest */

/* Noise of RMS 1 through one high-pass pole and two low-pass poles. */
struct coloured_noise {
	double high_pole, low_poles[2], gain;
	double slow, first, second;
};

struct motor_unit {
	double charge; /* it fires at 1 */
	double age; /* seconds since it fired */
};

struct electrode {
	struct random random;
	double effort, alpha;
	struct coloured_noise muscle, background;
	struct motor_unit units[MOTOR_UNITS];
	double complex hum, rhythm, wander[2];
	double offset;
};

struct generator {
	struct generator_settings settings;
	struct stream_format format;
	uint64_t index;
	double muscle_pole, alpha_pole;
	/* Oscillators: each is turned by its step once a frame. */
	double complex mains, mains_step, rhythm_step, wander_steps[2];
	struct electrode electrodes[MAX_CHANNELS];
	double values[MAX_CHANNELS];
	bool lead_off[MAX_CHANNELS];
};

struct generator_settings generator_defaults(enum generator_kind kind)
{
	bool eeg = kind == GENERATOR_ALPHA;

	return (struct generator_settings){
		.kind = kind,
		.seed = 1,
		.rate = eeg ? 250 : 1000,
		.channels = 8,
		.muscle_uv = kind == GENERATOR_ALS ? 400 : 200,
		.alpha_uv = 25,
		.alpha_hz = 10,
		.noise_uv = eeg ? 1 : 5,
		.background_uv = eeg ? 10 : 0,
		.hum_uv = 10,
		.mains_hz = 50,
		.offset_uv = 20000,
		.drift_uv = 100,
	};
}

static double colour(struct coloured_noise *noise, double white)
{
	noise->slow += (white - noise->slow) * noise->high_pole;
	noise->first += (white - noise->slow - noise->first) * noise->low_poles[0];
	noise->second += (noise->first - noise->second) * noise->low_poles[1];
	return noise->second * noise->gain;
}

static struct coloured_noise coloured_noise(double rate, double high_hz, double low_hz,
					    double lowest_hz)
{
	struct coloured_noise noise = {
		.high_pole = -expm1(-2 * M_PI * high_hz / rate),
		.low_poles = { -expm1(-2 * M_PI * low_hz / rate),
			       -expm1(-2 * M_PI * lowest_hz / rate) },
		.gain = 1,
	};
	struct coloured_noise probe = noise;
	double energy = 0;

	for (unsigned int i = 0; i < 2 * rate / high_hz; i++)
		energy += pow(colour(&probe, i == 0), 2);
	noise.gain = 1 / sqrt(energy);
	return noise;
}

static double complex turn(double turns)
{
	return cexp(2 * M_PI * I * turns);
}

static void place_electrode(struct generator *generator, size_t channel, uint64_t seed)
{
	static const char *const scalp[] = { "O1", "O2", "Oz", "Fp1", "Fp2", "C3", "C4", "Cz" };
	const struct generator_settings *settings = &generator->settings;
	struct channel_format *format = &generator->format.channels[channel];
	struct electrode *electrode = &generator->electrodes[channel];
	struct random *random = &electrode->random;

	if (settings->kind == GENERATOR_ALPHA && channel < ARRAY_SIZE(scalp))
		TEXT_COPY(format->label, scalp[channel]);
	else
		snprintf(format->label, sizeof(format->label), "ch%zu", channel + 1);
	TEXT_COPY(format->unit, "uV");

	random->state = seed;
	electrode->offset = settings->offset_uv * (2 * random_uniform(random) - 1);
	electrode->hum = turn(random_uniform(random) / 4);
	electrode->hum *= M_SQRT2 * settings->hum_uv * (1 - 0.07 * (channel % 8));
	/* Neighbours differ in phase, or a bipolar pair would cancel the rhythm. */
	electrode->rhythm = turn(0.3 * channel);
	for (size_t i = 0; i < ARRAY_SIZE(electrode->wander); i++)
		electrode->wander[i] = settings->drift_uv / (1 + i) * turn(random_uniform(random));
	for (size_t i = 0; i < MOTOR_UNITS; i++)
		electrode->units[i] = (struct motor_unit){ random_uniform(random), 1 };
}

struct generator *generator_new(const struct generator_settings *settings)
{
	struct generator *generator = new0(struct generator, 1);
	double rate = settings->rate;
	struct coloured_noise muscle = coloured_noise(rate, 50, 130, 130);
	struct coloured_noise background = coloured_noise(rate, 0.5, 60, 3);
	struct random seeds = { settings->seed };

	generator->settings = *settings;
	generator->format.rate = rate;
	generator->format.channel_count = settings->channels;
	generator->muscle_pole = smoothing_gain(1 / rate, MUSCLE_SECONDS);
	generator->alpha_pole = smoothing_gain(1 / rate, ALPHA_SECONDS);
	generator->mains = 1;
	generator->mains_step = turn(settings->mains_hz / rate);
	generator->rhythm_step = turn(settings->alpha_hz / rate);
	generator->wander_steps[0] = turn(0.043 / rate);
	generator->wander_steps[1] = turn(0.23 / rate);
	for (size_t i = 0; i < settings->channels; i++) {
		generator->electrodes[i].muscle = muscle;
		generator->electrodes[i].background = background;
		place_electrode(generator, i, random_next(&seeds));
	}
	return generator;
}

void generator_free(struct generator *generator)
{
	free(generator);
}

const struct stream_format *generator_format(const struct generator *generator)
{
	return &generator->format;
}

/* More effort recruits more and larger units, and each fires faster: 8 to 18 times a second. */
static double motor_unit_spikes(struct electrode *electrode, double rate)
{
	double sum = 0;

	for (size_t i = 0; i < MOTOR_UNITS; i++) {
		struct motor_unit *unit = &electrode->units[i];
		double beyond_threshold = electrode->effort - (0.05 + 0.3 * i);
		double x = unit->age / SPIKE_SECONDS - 4;

		if (beyond_threshold > 0)
			unit->charge += (8 + 10 * beyond_threshold) / rate;
		if (unit->charge >= 1) {
			unit->charge = 0.3 * random_uniform(&electrode->random) - 0.15;
			unit->age = 0;
		}
		if (x < 4)
			sum += (0.6 + 0.2 * i) * x * exp((1 - x * x) / 2);
		unit->age += 1 / rate;
	}
	return sum;
}

static void approach(double *level, double target, double pole)
{
	if (follow(level, target, pole) < QUIET && target == 0)
		*level = 0;
}

static double body_signal(const struct generator *generator, struct electrode *electrode)
{
	const struct generator_settings *settings = &generator->settings;
	struct random *random = &electrode->random;
	double value = 0;

	if (settings->kind == GENERATOR_ALS)
		value += settings->muscle_uv * motor_unit_spikes(electrode, settings->rate);
	else if (electrode->effort > 0)
		value += settings->muscle_uv * electrode->effort *
			 colour(&electrode->muscle, random_normal(random));
	if (settings->background_uv > 0)
		value += settings->background_uv *
			 colour(&electrode->background, random_normal(random));
	if (electrode->alpha > 0) {
		double spindle = 1 + 0.2 * sin(2 * M_PI * 0.7 * generator->index / settings->rate);

		electrode->rhythm *= generator->rhythm_step;
		value += M_SQRT2 * settings->alpha_uv * electrode->alpha * spindle *
			 creal(electrode->rhythm);
	}
	return value;
}

/* The fundamental with its third and fifth harmonics, where the rate can carry them. */
static double complex next_hum(struct generator *generator)
{
	double harmonics = generator->settings.rate / 2 / generator->settings.mains_hz;
	double complex first = generator->mains *= generator->mains_step;
	double complex third = first * first * first;

	return first + 0.2 * (harmonics > 3) * third +
	       0.08 * (harmonics > 5) * third * first * first;
}

void generator_next(struct generator *generator, const struct generator_drive *drive,
		    struct frame *frame)
{
	double complex hum = next_hum(generator);

	for (size_t i = 0; i < generator->settings.channels; i++) {
		struct electrode *electrode = &generator->electrodes[i];
		double interference =
			generator->settings.noise_uv * random_normal(&electrode->random) +
			creal(hum * electrode->hum);
		double baseline = electrode->offset;

		for (size_t j = 0; j < ARRAY_SIZE(electrode->wander); j++)
			baseline += creal(electrode->wander[j] *= generator->wander_steps[j]);
		approach(&electrode->effort, drive->effort[i], generator->muscle_pole);
		approach(&electrode->alpha, drive->alpha[i], generator->alpha_pole);
		generator->values[i] = baseline + (1 + drive->drying) * interference +
				       body_signal(generator, electrode);
	}
	*frame = (struct frame){
		.index = generator->index++,
		.values = generator->values,
		.lead_off = generator->lead_off,
	};
}
