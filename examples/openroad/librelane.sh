#!/bin/sh
# Gives a LibreLane configuration the macro positions that it lacks, and prints it:
#
#     librelane.sh config.json floorplan.def --lef tech.lef --lef cells.lef --lef ram.lef --halo 10
#
# Whatever follows the DEF goes to `pef place`. Positions that the configuration has stay. If several of its
# pdk:: or scl:: sections have MACROS, set PDK and STD_CELL_LIBRARY. It needs jq.
set -eu

config=$1
shift
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT

# The path of the MACROS that LibreLane will take: the last one in the sections that apply.
# shellcheck disable=SC2016
macros='
    def matches($name): gsub("(?<c>[.+^$(){}|])"; "\\\(.c)") | gsub("\\*"; ".*") | gsub("\\?"; ".") | . as $pattern
        | $name == null or ($name | test("^\($pattern)$"));
    def sections($pdk; $scl): to_entries[] | .key as $key
        | if $key == "MACROS" then [$key]
          elif ($key | startswith("pdk::") and (.[5:] | matches($pdk)))
              or ($key | startswith("scl::") and (.[5:] | matches($scl)))
          then [$key] + (.value | sections($pdk; $scl))
          else empty end;
    def macros_path: (env.PDK // .PDK) as $pdk | [sections($pdk; env.STD_CELL_LIBRARY // .STD_CELL_LIBRARY)]
        | if $pdk == null and (map(select(.[0] | startswith("pdk::"))) | length) > 0 and length > 1
          then error("several sections have MACROS: set PDK") else last // ["MACROS"] end;'

# LibreLane applies these after the floorplan, so the DEF does not show them.
jq --raw-output '[.. | objects | to_entries[] | select(.value != null) | .key] | unique[]
    | select(IN("FP_DEF_TEMPLATE", "IO_PIN_ORDER_CFG", "FP_PIN_ORDER_CFG", "IO_EXCLUDE_PIN_REGION",
        "MACRO_PLACEMENT_CFG", "ROUTING_OBSTRUCTIONS", "PDN_OBSTRUCTIONS"))
    | "warning: the recipe leaves out \(.)"' "$config" >&2

# Bookshelf exchanges the names FE and FW.
jq --raw-output "$macros"'
    "UCLA pl 1.0", (getpath(macros_path) // {} | .[].instances // {} | to_entries[] | select(.value.location)
    | (.value.orientation // "N") as $turn
    | ({R0: "N", R90: "W", R180: "S", R270: "E", MY: "FN", MX: "FS", MXR90: "FE", MYR90: "FW", FW: "FE", FE: "FW"}[$turn]
        // $turn) as $turn
    | "\(.key | gsub("(?<c>[\\[\\]])"; "\\\(.c)")) \(.value.location | map(tostring) | join(" ")) : \($turn)")
' "$config" >"$folder/given.pl"

pef place "$@" --fix "$folder/given.pl" --format librelane --output "$folder/placed.json" >&2

jq --slurpfile placed "$folder/placed.json" "$macros"'
    macros_path as $path | reduce ($placed[0].MACROS | to_entries[]) as $master (.;
        if getpath($path + [$master.key]) == null
        then error("MACROS does not list \($master.key): add it with its lef and gds") else . end
        | reduce ($master.value.instances | to_entries[]) as $instance (.;
            ($path + [$master.key, "instances", $instance.key]) as $at
            | if getpath($at).location then . else setpath($at; $instance.value) end))
' "$config"
