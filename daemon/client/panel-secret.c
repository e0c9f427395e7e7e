// SPDX-License-Identifier: GPL-2.0-or-later
#include "client/panel-secret.h"

#include <sys/random.h>

#include "base/alloc.h"
#include "base/file.h"
#include "base/text.h"

/* Five bits a character, and none that is easily misread when typed into a phone. */
static const char alphabet[] = "0123456789abcdefghjkmnpqrstvwxyz";

const char *panel_directory(void)
{
	return getenv("PANEL_DIRECTORY") ?: "/var/lib/bioinput-panel";
}

static char *secret_path(void)
{
	return xasprintf("%s/secret", panel_directory());
}

int panel_secret_read(struct panel_secret *secret, struct error *error)
{
	_cleanup_(freep) char *path = secret_path();
	_cleanup_(freep) char *text = NULL;
	size_t size;
	int r = file_read(path, 1024, &text, &size, error);

	if (r < 0)
		return r;
	if (strspn(text, alphabet) != PANEL_SECRET_LENGTH)
		return fail(error, ENOENT, "%s: damaged. The panel will replace it.", path);
	TEXT_COPY(secret->text, text);
	return 0;
}

int panel_secret_create(struct panel_secret *secret, struct error *error)
{
	_cleanup_(freep) char *path = secret_path();
	uint8_t noise[PANEL_SECRET_LENGTH];

	if (getentropy(noise, sizeof(noise)) < 0)
		return fail_file(error, errno, "read", "the kernel's random numbers");
	*secret = (struct panel_secret){};
	for (size_t i = 0; i < PANEL_SECRET_LENGTH; i++)
		secret->text[i] = alphabet[noise[i] % strlen(alphabet)];
	return file_replace(path, secret->text, PANEL_SECRET_LENGTH, 0640, error);
}

int panel_secret_remove(struct error *error)
{
	_cleanup_(freep) char *path = secret_path();

	if (unlink(path) < 0 && errno != ENOENT)
		return fail_file(error, errno, "remove", path);
	return 0;
}
