#!/bin/sh
# Usage: browse_reports.sh DIR NAME,NAME...
#        browse_reports.sh DIR NAME WIDTH
# Prints what report_probe.js sees of each DIR/NAME/report.html in Chromium, which has no network.
# With a WIDTH, prints one report to DIR/NAME.pdf from a window of so many pixels, and gives the
# number and size of its sheets, and a checksum of all but its dates.
set -eu

folder=$(realpath "$1")
sandbox=
[ "$(id -u)" -ne 0 ] || sandbox=--no-sandbox # Chromium does not start as root otherwise

browse() {
  timeout 240 chromium --headless $sandbox --disable-gpu --disable-quic --no-first-run \
    --disable-background-networking --disable-component-update --disable-sync \
    --host-resolver-rules='MAP * ~NOTFOUND' --user-data-dir="$folder/profile" \
    "$@" 2>"$folder/chromium.log"
}

if [ $# -eq 3 ]; then
  rm -f "$folder/$2.pdf"
  browse --window-size="$3,900" --no-pdf-header-footer --print-to-pdf="$folder/$2.pdf" \
    "file://$folder/$2/report.html"
  grep -a -o '/MediaBox \[[0-9. ]*\]' "$folder/$2.pdf" | sort | uniq -c
  grep -a -v 'Date (D:' "$folder/$2.pdf" | cksum
else
  cp "$(dirname "$0")/report_probe.js" "$folder"
  echo '<!DOCTYPE html><meta charset="utf-8"><body><script src="report_probe.js"></script>' \
    >"$folder/probe.html"
  browse --allow-file-access-from-files --virtual-time-budget=100000 \
    --dump-dom "file://$folder/probe.html#$2"
fi
