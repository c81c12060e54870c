"""Run Coleta from a checkout, setting up whatever is missing first.

python run.py             open the window
python run.py plan ...    any other command of `coleta`
python run.py test ...    run the tests; further arguments go to pytest
"""

import hashlib
import os
import shutil
import signal
import subprocess
import sys
import sysconfig
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
NEWEST_PYTHON = (3, 15)
"""The last for which every pinned package has a wheel."""


def main(arguments: list[str]) -> int:
    testing = arguments[:1] == ["test"]
    try:
        install_packages(with_tools=testing)
        if testing or arguments[:1] in ([], ["open"]):
            install_system_libraries(with_display=not testing)
    except subprocess.CalledProcessError as error:
        print(f"The set-up stopped at: {' '.join(map(str, error.cmd))}", file=sys.stderr)
        return 1
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl-C reaches the child, which answers for both
    if testing:
        return subprocess.call([PYTHON, "-m", "pytest", *arguments[1:]], cwd=ROOT)
    return subprocess.call([PYTHON, "-P", "-m", "app", *arguments])


def install_packages(*, with_tools: bool) -> None:
    """Make `.venv` with the pinned versions, unless it was made from these same files in this same place."""
    recipe = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    digest = hashlib.sha256(recipe + os.fsencode(ROOT)).hexdigest()
    stamps = [ENVIRONMENT / name for name in ["app.stamp", *["tools.stamp"] * with_tools]]
    if PYTHON.exists() and all(stamp.exists() and stamp.read_text() == digest for stamp in stamps):
        return
    print("Installing Coleta's packages into .venv. This happens once.", file=sys.stderr)
    uv = find_uv()
    # Behind a firewall that inspects traffic, only the system knows its certificate. uv renamed this.
    for name in ("UV_SYSTEM_CERTS", "UV_NATIVE_TLS"):
        os.environ.setdefault(name, "1")
    if not PYTHON.exists():
        step(uv, "venv", "--allow-existing", "--python", python_with_wheels(), ENVIRONMENT)
    tools = ["--group", "dev"] if with_tools else []
    wheels_only = ["--only-binary", ":all:", "--no-binary", "coleta"]
    options = ["--compile-bytecode", "-c", "constraints.txt", *wheels_only, *tools]
    step(uv, "pip", "install", "--python", PYTHON, *options, "-e", ".")
    for stamp in stamps:
        stamp.write_text(digest)


def python_with_wheels() -> str:
    """This Python, unless the wheels do not reach it yet. Then uv finds an older one, or fetches it."""
    if sys.version_info[:2] <= NEWEST_PYTHON and not sysconfig.get_config_var("Py_GIL_DISABLED"):
        return sys.executable
    return "{}.{}".format(*NEWEST_PYTHON)


def find_uv() -> str:
    """The uv on the path, or else a private one from pip."""
    private = ROOT / "build" / "uv"
    folders = os.pathsep.join([str(private / "bin"), str(private / "Scripts"), os.environ.get("PATH", "")])
    if not shutil.which("uv", path=folders):
        step(sys.executable, "-m", "pip", "install", "--quiet", "--upgrade", "--target", private, "uv")
    return shutil.which("uv", path=folders) or sys.exit(
        "uv could not be installed. Install it, then try again."
    )


def install_system_libraries(*, with_display: bool) -> None:
    """Where apt can, install what Qt lacks. Elsewhere Coleta itself names what is missing."""
    from app.system.qt_libraries import missing_libraries

    if not with_display:
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    packages = list(missing_libraries().values())
    if not packages:
        return
    print(f"Qt needs these system packages: {' '.join(packages)}", file=sys.stderr)
    sudo = [] if os.geteuid() == 0 else ["sudo"]
    if shutil.which("apt-get") and (not sudo or (shutil.which("sudo") and sys.stdin.isatty())):
        step(*sudo, "apt-get", "update")
        # Ubuntu 24.04 and Debian 13 renamed this one, and apt will not choose among its providers.
        if "libasound2" in packages and apt_knows("libasound2t64"):
            packages[packages.index("libasound2")] = "libasound2t64"
        step(*sudo, "apt-get", "install", "--yes", "--no-install-recommends", *packages)


def apt_knows(package: str) -> bool:
    return bool(subprocess.run(["apt-cache", "show", package], capture_output=True).stdout)


def step(*command: "str | Path") -> None:
    """Run a part of the set-up. Its output is no result, so it goes to standard error."""
    subprocess.run(command, cwd=ROOT, stdout=sys.stderr, check=True)


if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("Coleta needs Python 3.11 or later.")
    sys.exit(main(sys.argv[1:]))
