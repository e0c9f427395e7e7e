/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* From a classifier's scores, step by step, to a label that is shown only when it is sure. */

#include "detect/trained/classifier.h"

/* Starts zeroed, and then restarted. */
struct decision {
	int choice; /* a label, or -1 */
	bool broken_off; /* the choice ended in this step, as it had lasted too long */
	double likelihoods[MAX_CHOICES]; /* of each label, from 0 to 1 */

	int winner; /* the choice, unless that has been broken off */
	double evidence[MAX_CHOICES + 1]; /* against the winner; the last is for showing nothing */
	double held;
	/* A further class of rest follows the signal, which drifts away from that in training. */
	bool knows_rest;
	double rest[MAX_CLASSES];
};

void decision_restart(struct decision *decision);
void decision_step(struct decision *decision, const struct classifier *classifier,
		   const struct decision_rule *rule, double sensitivity, const double *features,
		   double seconds);
