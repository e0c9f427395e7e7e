// SPDX-License-Identifier: GPL-2.0-or-later
#include "detect/trained/decision.h"

#include "detect/controls.h"
#include "signal/matrix.h"
#include "signal/running.h"

#define REST_SECONDS 8

void decision_restart(struct decision *decision)
{
	decision->choice = decision->winner = -1;
	decision->held = 0;
	memset(decision->evidence, 0, sizeof(decision->evidence));
}

static double rest_score(const struct decision *decision, const struct classifier *classifier,
			 const double *point)
{
	double best = -INFINITY;

	for (size_t i = classifier->label_count; i < classifier->class_count; i++)
		best = MAX(best, classifier_score(classifier, point, i));
	if (decision->knows_rest)
		best = MAX(best,
			   -vector_distance_squared(point, decision->rest, classifier->dimensions) /
				   2);
	return best;
}

/* Scores the labels and then "nothing", which wins at rest, in doubt, and far from every class. */
static void score_all(struct decision *decision, const struct classifier *classifier,
		      const struct decision_rule *rule, double caution, const double *point,
		      double *scores)
{
	size_t labels = classifier->label_count;
	double rest = rest_score(decision, classifier, point), total = 0;
	double best = -INFINITY, second = -INFINITY;
	double strange = -rule->most_distance * classifier->dimensions / 2;

	for (size_t i = 0; i < labels; i++) {
		scores[i] = classifier_score(classifier, point, i);
		second = MAX(second, MIN(best, scores[i]));
		best = MAX(best, scores[i]);
	}
	rest = MAX(rest + rule->rest_bias + log2(caution), strange);
	scores[labels] = MAX(rest, second + rule->least_lead * caution);

	best = MAX(best, rest);
	for (size_t i = 0; i < labels; i++)
		total += decision->likelihoods[i] = exp(scores[i] - best);
	for (size_t i = 0; i < labels; i++)
		decision->likelihoods[i] /= total + exp(rest - best);
}

static void follow_rest(struct decision *decision, size_t dimensions, const double *point,
			double gain)
{
	for (size_t i = 0; i < dimensions; i++)
		follow(&decision->rest[i], point[i], decision->knows_rest ? gain : 1);
	decision->knows_rest = true;
}

/* Returns the position of the highest score. */
static size_t gather_evidence(struct decision *decision, const double *scores, size_t count,
			      size_t shown, double most_lead, double seconds)
{
	size_t leader = count - 1;
	double floor;

	for (size_t i = 0; i < count; i++) {
		if (scores[i] > scores[leader])
			leader = i;
	}
	floor = scores[leader] - most_lead;
	for (size_t i = 0; i < count; i++) {
		decision->evidence[i] +=
			seconds * (MAX(scores[i], floor) - MAX(scores[shown], floor));
		decision->evidence[i] = MAX(decision->evidence[i], 0);
	}
	return leader;
}

/* A label that lasts so long is a cramp or a changed signal, and must not run the computer. */
static bool is_held_too_long(const struct decision *decision)
{
	return decision->winner >= 0 && decision->held > MAX_HOLD_SECONDS;
}

void decision_step(struct decision *decision, const struct classifier *classifier,
		   const struct decision_rule *rule, double sensitivity, const double *features,
		   double seconds)
{
	size_t nothing = classifier->label_count, leader;
	size_t shown = decision->winner < 0 ? nothing : (size_t)decision->winner;
	double point[MAX_CLASSES], scores[MAX_CHOICES + 1];
	double caution = exp2((NORMAL_SENSITIVITY - sensitivity) / 3);
	bool was_too_long;

	classifier_project(classifier, features, point);
	score_all(decision, classifier, rule, caution, point, scores);
	leader = gather_evidence(decision, scores, nothing + 1, shown, rule->most_lead, seconds);

	if (leader != shown &&
	    decision->evidence[leader] >=
		    (leader == nothing ? rule->end_evidence : rule->start_evidence * caution)) {
		decision_restart(decision);
		decision->winner = leader == nothing ? -1 : (int)leader;
	}
	was_too_long = is_held_too_long(decision);
	decision->held += seconds;
	decision->broken_off = !was_too_long && is_held_too_long(decision);
	decision->choice = is_held_too_long(decision) ? -1 : decision->winner;
	if (is_held_too_long(decision))
		memset(decision->likelihoods, 0, sizeof(decision->likelihoods));
	if (rule->follows_rest &&
	    (is_held_too_long(decision) || (shown == nothing && leader == nothing)))
		follow_rest(decision, classifier->dimensions, point, seconds / REST_SECONDS);
}
