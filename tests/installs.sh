#!/bin/sh
# Install qmtool in each way, in a fresh environment outside the checkout, and run its main job there.
# It needs a package index and builds the kernel three times, so it is no part of `make test`.
# The sdist and the wheel are left in dist/. The git URL gives the last commit.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
unset PYTHONPATH QMTOOL_KERNEL
export PIP_DISABLE_PIP_VERSION_CHECK=1 XDG_CACHE_HOME="$work/cache"
# All of the package but the compiled source: so the grammars, qmtool.mk, py.typed and the page's files too.
shipped=$(git -C "$root" ls-files qmtool grammars ':!qmtool/kernel/native' ':!*/CMakeLists.txt' ':!*.c')

try() ( # try NAME SOURCE KERNEL
    "${PYTHON:-python3}" -m venv "$1"
    cd "$1"
    bin/pip install --quiet --no-cache-dir "$2"
    PATH="$PWD/bin:$PATH"
    qmtool --version | grep -qF "$3"
    cp "$root/fixtures/seven_segment.pla" table.pla
    # shellcheck disable=SC2016  # this is for make
    echo 'include $(shell qmtool makefile)' >Makefile
    make --silent table.min.v table.min.blif 2>said
    grep -q "25 products, 42 literals; both proven" said
    [ "$3" = compiled ] || grep -q "note: running on the slow path" said
    for extension in eqn csv txt bin hex; do
        qmtool convert table.min.blif -o "table.min.$extension"
    done
    for result in table.min.*; do
        qmtool verify table.pla "$result" >/dev/null
    done
    qmtool explain -e "m(0,1,2,5,6,7)" --to html | grep -q "</html>"
    qmtool-espresso -Dexact table.pla 2>/dev/null | grep -qx ".p 9"
    qmtool warm --as-espresso --verbose -- espresso -Dexact table.pla 2>said | grep -qx ".p 9"
    [ "$3" != compiled ] || [ "$(uname)" != Linux ] || grep -q "1 call ran warm" said
    for file in $shipped; do
        ls lib/*/site-packages/qmtool/"${file#qmtool/}" >/dev/null
    done
    echo "$1: $(qmtool --version) works on $(python --version)"
    pip uninstall --quiet --yes qmtool
    test ! -e lib/*/site-packages/qmtool
)

"${PYTHON:-python3}" -m venv builder
builder/bin/pip install --quiet build
builder/bin/python -m build --sdist --outdir built "$root" >/dev/null
(export CXX=/nonexistent/c++ && try no-compiler "$work"/built/*.tar.gz "the slow path")
builder/bin/python -m build --wheel --outdir built "$root" >/dev/null
mkdir -p "$root/dist"
cp built/* "$root/dist"
try wheel "$work"/built/*.whl compiled
try sdist "$work"/built/*.tar.gz compiled
try git "git+file://$root" compiled
