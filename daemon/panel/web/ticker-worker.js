// SPDX-License-Identifier: GPL-2.0-or-later
// Browsers slow the timers of a hidden page to as little as one a minute, but not a worker's.

onmessage = ({ data: periodMs }) => setInterval(() => postMessage(null), periodMs);
