/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

#include "detect/model.h"

int model_load(const char *path, struct model **ret, struct error *error);
