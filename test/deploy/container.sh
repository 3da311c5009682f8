#!/bin/bash
# Stands in for a container engine, inside new mount and process namespaces. This machine's own root serves as the base
# image, below the image's layers, and is never written to.
# Usage: container.sh FOLDER LAYERS USER WORKDIR rw|ro [SOURCE:TARGET]... -- [NAME=VALUE]... COMMAND...
set -euo pipefail
folder=$1 layers=$2 user=$3 workdir=$4 access=$5
shift 5
root=$folder/root
mkdir -p "$root" "$folder/files" "$folder/work"
mount -t overlay sangam-test -o "lowerdir=$layers,upperdir=$folder/files,workdir=$folder/work" "$root"
mount -t proc proc "$root/proc"
mount --rbind /dev "$root/dev"
for (( ; $# > 0; )); do
  source=${1%%:*} target=$root${1#*:}
  shift
  [[ $source == -- ]] && break
  if [[ -d $source ]]; then mkdir -p "$target"; else rm -f "$target" && touch "$target"; fi
  mount --bind "$source" "$target"
done
[[ $access == ro ]] && mount -o remount,bind,ro "$root"
# A change of user would otherwise clear the signal that ends a container with its parent.
exec chroot "$root" setpriv --reuid="${user%:*}" --regid="${user#*:}" --clear-groups --pdeathsig keep \
  env --ignore-environment --chdir="$workdir" "$@"
