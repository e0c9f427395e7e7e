// SPDX-License-Identifier: GPL-2.0-or-later
#include "panel/request.h"

#include <fcntl.h>
#include <sys/mman.h>

#include "base/file.h"
#include "base/text.h"

#define MAX_NAME_LENGTH 96

const char *request_text(const struct request *request, const char *key)
{
	return json_text(request->arguments, key) ?: "";
}

const struct language *request_language(const struct request *request)
{
	return language_find(request_text(request, "language")) ?: LANGUAGE_ENGLISH;
}

int request_number(const struct request *request, const char *key, double least, double most,
		   double *ret, struct error *error)
{
	const char *text = json_object_get_string(json_object_object_get(request->arguments, key));

	if (!text || !text_to_number(text, ret) || *ret < least || *ret > most)
		return fail(error, EINVAL, "\"%s\" must be a number from %g to %g.", key, least,
			    most);
	return 0;
}

int request_parse_body(struct request *request, struct error *error)
{
	_json_ json_object *body = NULL;
	int r = json_parse("the request", request->body, request->body_size, &body, error);

	if (r < 0)
		return r;
	if (!json_object_is_type(body, json_type_object))
		return fail(error, EINVAL, "The request must be a JSON object.");

	json_object_object_foreach(body, key, value)
		json_object_object_add(request->arguments, key, json_object_get(value));
	return 0;
}

bool is_plain_name(const char *name)
{
	size_t length = strspn(name, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
				     "0123456789-_.");

	return length > 0 && length <= MAX_NAME_LENGTH && !name[length] && name[0] != '.' &&
	       !strstr(name, "..");
}

int response_send_file(struct response *response, const char *path, const char *type,
		       struct error *error)
{
	response->type = type;
	response->fd = open(path, O_RDONLY | O_CLOEXEC);
	return response->fd < 0 ? fail_file(error, errno, "open", path) : 0;
}

int response_send_bytes(struct response *response, const void *data, size_t size, const char *type,
			struct error *error)
{
	int fd = memfd_create("response", MFD_CLOEXEC);
	int r = fd < 0 ? -errno : file_write_all(fd, data, size);

	if (r < 0) {
		closep(&fd);
		return fail_file(error, -r, "write", "the response");
	}
	response->type = type;
	response->fd = fd;
	return 0;
}

unsigned int response_status_for(int failure)
{
	switch (-failure) {
	case EKEYREJECTED:
	case EPERM:
		return 403;
	case ENOENT:
		return 404;
	case EOPNOTSUPP:
		return 405;
	case EBUSY:
		return 409;
	case EPROTONOSUPPORT:
		return 411;
	case EFBIG:
		return 413;
	case EMEDIUMTYPE:
		return 415;
	case EHOSTDOWN:
		return 503;
	case ENOSPC:
		return 507;
	default:
		return 400;
	}
}
