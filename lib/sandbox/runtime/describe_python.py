"""Prints where this Python lives. The only file here that runs outside a sandbox."""

import json
import os
import sys
import sysconfig

OLDEST = (3, 10)

if sys.version_info[:2] < OLDEST:
    sys.exit(1)

# A virtual environment reaches its interpreter through links, and each folder on the way must be there.
prefixes = [sys.prefix, sys.exec_prefix, sys.base_prefix, sys.base_exec_prefix]
step = sys.executable
while os.path.islink(step):
    step = os.path.normpath(os.path.join(os.path.dirname(step), os.readlink(step)))
    prefixes.append(os.path.dirname(os.path.dirname(step)))

# Debian keeps what pip installs under /usr/local, although its prefix is /usr.
visible = tuple(os.path.join(prefix, "lib") for prefix in [*prefixes, "/usr/local"])

facts = {
    "executable": sys.executable,
    "prefixes": list(dict.fromkeys(prefixes)),
    "libraries": [path for path in sys.path if path.startswith(visible)],
    "version": sysconfig.get_python_version(),
    "tag": f"{sys.implementation.cache_tag}{getattr(sys, 'abiflags', '')}-{sysconfig.get_platform()}",
}
print(json.dumps(facts))
