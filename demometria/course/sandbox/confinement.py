"""Confinement on Linux: Landlock for files, seccomp for everything else, and resource limits.

Neither mechanism needs privileges or namespaces, so both work inside most containers.
"""

import ctypes
import errno
import os
import site
import struct
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from demometria.course.sandbox.job import Limits

# From <linux/landlock.h>. The three system calls have these numbers on every architecture.
_CREATE_RULESET, _ADD_RULE, _RESTRICT_SELF = 444, 445, 446
_WRITE_FILE, _READ_FILE, _READ_DIR = 1 << 1, 1 << 2, 1 << 3
_REMOVE, _MAKE_DIR, _MAKE_FILE = 1 << 4 | 1 << 5, 1 << 7, 1 << 8
_EVERY_FIRST_RIGHT, _TRUNCATE = (1 << 13) - 1, 1 << 14
_PR_SET_NO_NEW_PRIVS = 38

# Computing and using files. Absent: sockets, new processes and threads, signals to others,
# changes to a file's owner or mode, and raising a limit.
_ALLOWED_CALLS = """
    read readv pread64 write writev pwrite64 open openat close lseek dup dup2 dup3 fsync ftruncate
    stat fstat lstat newfstatat statx access faccessat faccessat2 readlink readlinkat getdents64
    getcwd chdir mkdir mkdirat rmdir unlink unlinkat rename renameat renameat2 umask
    mmap munmap mremap mprotect madvise brk futex sched_yield sched_getaffinity getrandom
    rt_sigaction rt_sigprocmask rt_sigreturn sigaltstack restart_syscall alarm setitimer
    clock_gettime clock_getres clock_nanosleep nanosleep gettimeofday time times getrusage
    poll ppoll select pselect6 getpid gettid getuid geteuid getgid getegid uname sysinfo
    exit exit_group
"""


def _system_call(number: int, *arguments: object) -> int:
    values = [ctypes.c_long(a) if isinstance(a, int) else a for a in arguments]
    result = int(ctypes.CDLL(None, use_errno=True).syscall(ctypes.c_long(number), *values))
    if result < 0:
        raise OSError(ctypes.get_errno(), os.strerror(ctypes.get_errno()))
    return result


def _landlock_version() -> int:
    return _system_call(_CREATE_RULESET, None, 0, 1)


def why_unavailable() -> str | None:
    """What this machine lacks for confinement, or None if it has everything."""
    if sys.platform != "linux":
        return "it needs Linux"
    try:
        # Before version 3, Landlock lets a process empty files that it may not write.
        if _landlock_version() < 3:
            return "it needs Landlock from Linux 6.2 or later"
    except OSError:
        return "this kernel or container does not offer Landlock"
    try:
        import pyseccomp  # noqa: F401
    except (ImportError, RuntimeError, OSError):
        return "it needs libseccomp and the pyseccomp package"
    return None


def _all_but(path: Path, hidden: list[Path]) -> Iterator[Path]:
    """Landlock only grants, so a folder that holds something hidden is granted piece by piece."""
    if any(path.is_relative_to(secret) for secret in hidden):
        return
    if not any(secret.is_relative_to(path) for secret in hidden):
        yield path
        return
    for child in path.iterdir():
        if not child.is_symlink():
            yield from _all_but(child, hidden)


def readable_paths(hidden: Iterable[Path]) -> list[str]:
    """Python, its libraries and this package, less the answers and the ``hidden`` paths.

    A path that ends in a slash may only be listed, which is what imports need of it.
    """
    package = Path(__file__).resolve().parents[2]
    secrets = [package / "course" / "sets", package / "course" / "notebooks"]
    secrets += [path.resolve() for path in hidden]
    roots = [sysconfig.get_path(name) for name in ("stdlib", "platstdlib", "purelib", "platlib")]
    roots += [*site.getsitepackages(), site.getusersitepackages(), str(package)]
    roots += [f"{prefix}/lib" for prefix in (sys.base_prefix, "", "/usr", "/usr/local")]
    roots += ["/lib64", "/usr/lib64", "/usr/share/fonts", "/usr/share/zoneinfo"]
    roots += ["/etc/ld.so.cache", "/etc/localtime", "/dev/urandom"]
    existing = sorted({Path(root).resolve() for root in roots if Path(root).exists()})
    whole = {str(path) for root in existing for path in _all_but(root, secrets)}
    return sorted(whole | {f"{root}/" for root in existing if root.is_dir()})


def _restrict_files(readable: list[str], scratch: Path) -> None:
    handled = struct.pack("Q", _EVERY_FIRST_RIGHT | _TRUNCATE)
    ruleset = _system_call(_CREATE_RULESET, handled, len(handled), 0)
    read_write = _READ_FILE | _WRITE_FILE | _TRUNCATE
    grants = {path: _READ_DIR if path.endswith("/") else _READ_FILE for path in readable}
    grants[os.devnull] = read_write
    grants[str(scratch)] = read_write | _READ_DIR | _REMOVE | _MAKE_DIR | _MAKE_FILE
    for path, rights in grants.items():
        with suppress(FileNotFoundError):
            handle = os.open(path, os.O_PATH)
            _system_call(_ADD_RULE, ruleset, 1, struct.pack("=Qi", rights, handle), 0)
            os.close(handle)
    ctypes.CDLL(None).prctl(_PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0)
    _system_call(_RESTRICT_SELF, ruleset, 0)
    os.close(ruleset)


def _restrict_calls() -> None:
    import fcntl

    import pyseccomp as seccomp

    calls = seccomp.SyscallFilter(seccomp.ERRNO(errno.EPERM))
    for name in _ALLOWED_CALLS.split():
        if seccomp.resolve_syscall(seccomp.Arch.NATIVE, name) >= 0:
            calls.add_rule(seccomp.ALLOW, name)
    # Not all of fcntl: F_SETOWN would send signals to other processes.
    for command in (fcntl.F_GETFD, fcntl.F_SETFD, fcntl.F_GETFL, fcntl.F_DUPFD_CLOEXEC):
        calls.add_rule(seccomp.ALLOW, "fcntl", seccomp.Arg(1, seccomp.EQ, command))
    calls.add_rule(seccomp.ERRNO(errno.ENOTTY), "ioctl")
    calls.load()


def limit_resources(limits: Limits) -> None:
    """Cap memory beyond what the libraries already take, file size and open files (Linux)."""
    import resource

    pages = int(Path("/proc/self/statm").read_text().split()[0])
    for kind, most in [
        (resource.RLIMIT_AS, pages * resource.getpagesize() + limits.memory),
        (resource.RLIMIT_FSIZE, limits.file_size),
        (resource.RLIMIT_NOFILE, 64),
        (resource.RLIMIT_CORE, 0),
    ]:
        ceiling = resource.getrlimit(kind)[1]
        value = most if ceiling == resource.RLIM_INFINITY else min(most, ceiling)
        resource.setrlimit(kind, (value, value))


def confine(readable: list[str], scratch: Path) -> None:
    """Confine this single-threaded process for good."""
    _restrict_files(readable, scratch)
    _restrict_calls()
