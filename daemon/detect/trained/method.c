// SPDX-License-Identifier: GPL-2.0-or-later
#include "detect/trained/method.h"

#include "base/text.h"

/* Each kind's default comes first. */
static const struct method *const methods[] = {
	&covariance_method, &hudgins_method,	    &features_method,
	&rhythms_method,    &autoregressive_method,
};

const char *model_kind_name(enum model_kind kind)
{
	return kind == MODEL_GESTURE ? "gesture" : "motor";
}

const struct method *method_find(const char *kind, const char *name, struct error *error)
{
	bool any = !name || !name[0] || strcaseeq(name, "default");
	char known[128] = "";

	for (size_t i = 0; i < ARRAY_SIZE(methods); i++) {
		if (!strcaseeq(model_kind_name(methods[i]->kind), kind))
			continue;
		if (any || strcaseeq(methods[i]->name, name))
			return methods[i];
		TEXT_APPEND(known, "%s%s", known[0] ? ", " : "", methods[i]->name);
	}
	if (known[0])
		fail(error, EINVAL, "there is no %s method \"%.40s\". Use one of: %s.", kind, name,
		     known);
	else
		fail(error, EINVAL, "there is no kind of model \"%.40s\". Use gesture or motor.",
		     kind);
	return NULL;
}

int extractor_new(const struct method *method, const struct front_end_request *request,
		  struct extractor **ret, struct error *error)
{
	struct extractor *extractor = NULL;
	int r;

	if (request->format->rate < method->least_rate)
		return fail(error, EINVAL,
			    "%g samples a second are too few for a %s model. Use %g or more.",
			    request->format->rate, model_kind_name(method->kind),
			    method->least_rate);
	r = method->create(request, &extractor, error);
	extractor->method = method;
	if (r < 0)
		extractor_free(extractor);
	else
		*ret = extractor;
	return r;
}

void extractor_free(struct extractor *extractor)
{
	if (extractor)
		extractor->method->destroy(extractor);
}
