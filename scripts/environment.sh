# Sourced by the other scripts from the repository's root.

# use_environment FILE: makes .venv if needed, installs FILE's pins in it, and activates it.
# LABAPP_VENV names another folder, which may hold another Python.
use_environment() {
    venv="${LABAPP_VENV:-.venv}"
    if [ ! -x "$venv/bin/python" ]; then
        "$(find_python)" -m venv "$venv" || {
            echo "Could not make a virtual environment. On Debian, install python3-venv." >&2
            # Without it, the next run tries again.
            rm -f "$venv/bin/python"
            exit 1
        }
    fi
    stamp="$venv/$1.installed"
    wanted="$(pwd) $(cat "$1" pyproject.toml endurance/version.py | cksum)"
    if [ "$(cat "$stamp" 2>/dev/null)" != "$wanted" ]; then
        echo "Installing $1 into $venv; the first time takes a minute or two." >&2
        "$venv/bin/python" -m pip install --quiet --disable-pip-version-check -r "$1" -e . >&2
        echo "$wanted" >"$stamp"
    fi
    PATH="$(cd "$venv" && pwd)/bin:$PATH"
    export PATH
}

find_python() {
    for python in python3 python3.14 python3.13 python3.12 python3.11 python; do
        if "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            echo "$python"
            return
        fi
    done
    echo "Endurance Lab needs Python 3.11 or newer." >&2
    echo false
}
