"""A shortcut that opens the window, made the way each system expects."""

import os
import plistlib
import shlex
import subprocess
import sys
from pathlib import Path

import platformdirs

import resources
from engine.base.errors import InputError
from engine.base.files import replacing
from engine.base.i18n import tr

_ICONS = resources.FOLDER / "icons"
# By its path, not with -m, which would let a folder called "app" in the working directory take its place.
_START = Path(__file__).parents[1] / "__main__.py"

# The values come through the environment, so that no path needs quoting for PowerShell.
_MAKE_LINK = (
    "$ErrorActionPreference = 'Stop';"
    "$link = (New-Object -ComObject WScript.Shell).CreateShortcut($env:LINK);"
    "$link.TargetPath = $env:LINK_TARGET; $link.Arguments = $env:LINK_ARGUMENTS;"
    "$link.IconLocation = $env:LINK_ICON; $link.WorkingDirectory = $env:USERPROFILE; $link.Save()"
)


def create_shortcut() -> Path:
    """Put Coleta on the desktop, and on Linux in the applications menu too. Returns the shortcut's path."""
    makers = {"win32": _windows_link, "darwin": _mac_bundle}
    return makers.get(sys.platform, _linux_entries)(platformdirs.user_desktop_path())


def _linux_entries(desktop: Path) -> Path:
    entry = "\n".join(
        [
            "[Desktop Entry]",
            "Type=Application",
            "Name=Coleta",
            f"Comment={tr('Plan waste collection routes')}",
            f"Exec={' '.join(_desktop_quoted(part) for part in (sys.executable, '-P', str(_START)))}",
            f"Icon={_ICONS / 'coleta.png'}",
            "Terminal=false",
            "Categories=Office;\n",
        ]
    )
    menu = platformdirs.user_data_path() / "applications"
    paths = [folder / "coleta.desktop" for folder in ([menu, desktop] if desktop.is_dir() else [menu])]
    for path in paths:
        _write(path, os.fsencode(entry), 0o755)
    return paths[-1]


def _desktop_quoted(argument: str) -> str:
    """Quote as the Desktop Entry Specification asks: once as an argument, and again as a string."""
    quoted = "".join(f"\\{letter}" if letter in '"`$\\' else letter for letter in argument)
    return '"' + quoted.replace("\\", "\\\\").replace("%", "%%") + '"'


def _mac_bundle(desktop: Path) -> Path:
    bundle = desktop / "Coleta.app"
    details = {
        "CFBundleName": "Coleta",
        "CFBundleExecutable": "coleta",
        "CFBundleIconFile": "coleta.icns",
        "CFBundlePackageType": "APPL",
        # Without these a bundle that holds only a script starts under Rosetta, where no wheel loads.
        "LSArchitecturePriority": ["arm64"],
        "LSRequiresNativeExecution": True,
    }
    script = f"#!/bin/sh\nexec {shlex.join([sys.executable, '-P', str(_START)])}\n"
    _write(bundle / "Contents" / "Info.plist", plistlib.dumps(details))
    _write(bundle / "Contents" / "Resources" / "coleta.icns", (_ICONS / "coleta.icns").read_bytes())
    _write(bundle / "Contents" / "MacOS" / "coleta", os.fsencode(script), 0o755)
    return bundle


def _windows_link(desktop: Path) -> Path:
    link = desktop / "Coleta.lnk"
    without_console = Path(sys.executable).with_name("pythonw.exe")
    values = {
        "LINK": str(link),
        "LINK_TARGET": str(without_console) if without_console.exists() else sys.executable,
        "LINK_ARGUMENTS": subprocess.list2cmdline(["-P", str(_START)]),
        "LINK_ICON": str(_ICONS / "coleta.ico"),
    }
    command = ["powershell", "-NoProfile", "-NonInteractive", "-Command", _MAKE_LINK]
    try:
        subprocess.run(command, env={**os.environ, **values}, check=True, capture_output=True, timeout=60)
    except (OSError, subprocess.SubprocessError) as error:
        remedy = tr("Make one by hand that runs “coleta”.")
        raise InputError(tr("Windows did not make the shortcut."), remedy, link) from error
    return link


def _write(path: Path, content: bytes, mode: int = 0o644) -> None:
    with replacing(path) as scratch:
        scratch.write_bytes(content)
        scratch.chmod(mode)
