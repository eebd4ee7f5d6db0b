#!/bin/sh
# Usage: make_reports.sh FUNIS DIR
# Writes the reports that the tests in Chromium look at, each in a folder of DIR.
set -eux

funis=$1
out=$2
lift=models/chairlift-stop-up.json
bounce=tests/models/bounce.json

# Opens the JSON object in a file with further members.
insert() {
  sed -i "1s|{|{$2,|" "$out/$1"
}

# After its files have been edited.
report_again() {
  rm -f "$out/$1/checksums.json"
  "$funis" report "$out/$1"
}

"$funis" run $lift -o "$out/lift" --set simulation.duration=0.3
"$funis" run models/conveyor-plant.json -o "$out/belt" --set simulation.duration=0.5 \
  --set simulation.output_interval=0.05
"$funis" line models/conveyor-overland.json -o "$out/beltline"
"$funis" study tests/models/conveyor-lines.json -o "$out/beltcases" --set limits.friction_used=0.35
"$funis" line $lift -o "$out/line" --set limits.safety_factor=9
"$funis" run $lift -o "$out/turn" --set simulation.duration=0.3 --set ropeway.towers.p6.radius=4 \
  --set ropeway.towers.p6.rollers=null --set ropeway.towers.p7.x=623.41 \
  --set ropeway.towers.p7.y=70.72 --set ropeway.top.x=623.41 --set ropeway.top.y=85.72
"$funis" static tests/models/net.json -o "$out/net"
"$funis" modes $lift -o "$out/modes" --count 2
"$funis" modes models/travelling-span.json -o "$out/speeds" --count 2 --set modes.speeds=2
"$funis" solvers tests/formats/1/contacts --solvers siconos-nsn -o "$out/solvers"

# Single carriers raise the tension above that of the shape.
cp -r "$out/line" "$out/spans"
printf 'from,to,side,tension_upper_max_N\np1,p2,up,150000\np2,p3,down,222000\n' >"$out/spans/spans.csv"
report_again spans

# Markup in every text, and too few rows to show a bounce.
"$funis" run $bounce -o "$out/text" --set 'title=</script><img src=x><!--<script>' \
  --set simulation.output_interval=0.1
sed -i 's/"warnings":.*/"warnings":["<b id=injected>"],/' "$out/text/summary.json"
sed -i 's/cord/<img>/g' "$out"/text/*.json "$out"/text/*.csv
report_again text

# A rope with both ends free has no equilibrium under gravity.
"$funis" run $bounce -o "$out/failed" --set points.weight.fixed=null --set 'gravity=[0,0,-9]' \
  --set ropes.cord.path.0=weight2 --set 'points.weight2={"at":[0,0,0]}' || [ $? -eq 3 ]

"$funis" run tests/models/tackle.json -o "$out/tackle" --set simulation.duration=0.8
insert tackle/model.json '"measured":{"time":[0,0.5,9],"points.haul.position.z":[-6,-6.5,0]}'
insert tackle/summary.json \
  '"measured":{"points.haul.position.z":{"rms":0.025,"worst":0.04,"time_of_worst":0.5}}'
report_again tackle

cp $lift models/chairlift-terrain.csv "$out"
cat >"$out/study.json" <<'END'
{"model": "chairlift-stop-up.json", "analysis": "line", "set": {"limits.safety_factor": 4.7},
 "cases": {"empty": {"ropeway.carriers.payload": {"up": 0, "down": 0}}, "full": {}}}
END
"$funis" study "$out/study.json" -o "$out/study" --jobs 1

cp -r "$out/study" "$out/conflict"
insert conflict/summary.json '"search":{"found":false,"conflict":"This conflicts with that."}'
report_again conflict

# With a design table too wide for a sheet.
cp -r "$out/study" "$out/search"
insert search/summary.json '"search":{"key":"ropeway.tensioner.force","found":true,"least":210000,"greatest":275500,"upper":{"case":"full","check":"safety_factor"}}'
sed -i 's|"passing":|"unused":|; 1s|{|{"passing":[{"ropeway.drive.speed":3}],|' "$out/search/summary.json"
{
  echo "tower,side,kind,load_min_N,load_min_N_case,deflection_rad$(seq -s '' -f ',force_%g_N' 12)"
  echo "7,up,support,1500,\"full,v=2\",0.1$(seq -s '' -f ',%g000' 12)"
  echo "p1,down,both,12345.6,empty,-1e-17$(seq -s '' -f ',-%g000' 12)"
} >"$out/search/towers.csv"
report_again search

cp -r tests/formats/1/ropeway "$out/released"
for kind in study response; do
  cp -r tests/formats/1/$kind "$out/released-$kind"
done
for name in released released-study released-response; do
  "$funis" report "$out/$name"
done
