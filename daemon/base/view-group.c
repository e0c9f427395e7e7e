// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/view-group.h"

#include <endian.h>
#include <errno.h>
#include <grp.h>
#include <linux/posix_acl.h>
#include <linux/posix_acl_xattr.h>
#include <sys/xattr.h>

#include "base/macro.h"

/* The group's line, with some thousand members. */
#define GROUP_LINE_SIZE 16384

static struct posix_acl_xattr_entry entry(uint16_t tag, uint16_t rights, uint32_t id)
{
	return (struct posix_acl_xattr_entry){ htole16(tag), htole16(rights), htole32(id) };
}

/* A file has one group, so the second needs an access control list. */
static int admit(const char *path, gid_t group)
{
	const uint16_t use = ACL_READ | ACL_WRITE;
	const struct {
		uint32_t version;
		struct posix_acl_xattr_entry entries[5];
	} list = {
		htole32(POSIX_ACL_XATTR_VERSION),
		{
			entry(ACL_USER_OBJ, use, ACL_UNDEFINED_ID),
			entry(ACL_GROUP_OBJ, use, ACL_UNDEFINED_ID),
			entry(ACL_GROUP, use, group),
			entry(ACL_MASK, use, ACL_UNDEFINED_ID),
			entry(ACL_OTHER, 0, ACL_UNDEFINED_ID),
		},
	};

	return setxattr(path, "system.posix_acl_access", &list, sizeof(list), 0) < 0 ? -errno : 0;
}

int view_group_admit(const char *path)
{
	char line[GROUP_LINE_SIZE];
	struct group group, *found;
	int r = getgrnam_r(VIEW_GROUP, &group, line, sizeof(line), &found);

	return found ? admit(path, group.gr_gid) : -(r ?: ENOENT);
}
