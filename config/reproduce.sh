#!/bin/sh
# Installs two clones of HEAD in different surroundings, and compares every installed file.
# Arguments go to Maven. The local repository is shared for downloads, and gets no dev/auditknot.
set -eu
CDPATH='' cd "$(dirname "$0")/.."

checkout=$PWD
shared=${MAVEN_REPOSITORY:-$HOME/.m2/repository}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# NAME TIME_ZONE LANGUAGE UMASK [MAVEN ARGUMENT...]
install_clone() (
  home=$work/$1
  export TZ="$2" JAVA_TOOL_OPTIONS="-Duser.language=$3"
  umask "$4"
  shift 4
  mkdir -p "$home/repository/dev"
  for group in "$shared"/* "$shared"/dev/*; do
    name=${group#"$shared"/}
    case $name in
      dev | dev/auditknot) ;;
      *) [ ! -d "$group" ] || ln -s "$group" "$home/repository/$name" ;;
    esac
  done
  git -c advice.detachedHead=false clone --quiet "$checkout" "$home/clone"
  cd "$home/clone"
  mvn --batch-mode --quiet install -Dmaven.test.skip=true -Dmaven.repo.local="$home/repository" "$@" >&2
  cd "$home/repository/dev/auditknot"
  # The other files are the repository's own bookkeeping.
  find . -type f -name 'auditknot-*' -exec sha256sum {} + | LC_ALL=C sort -k 2
)

install_clone first UTC en 022 "$@" >"$work/first.sha256"
install_clone second/elsewhere Pacific/Kiritimati de 077 "$@" >"$work/second.sha256"

if ! diff "$work/first.sha256" "$work/second.sha256" >&2; then
  trap - EXIT
  echo "reproduce.sh: the builds differ; both are kept in $work" >&2
  exit 1
fi
cat "$work/first.sha256"
