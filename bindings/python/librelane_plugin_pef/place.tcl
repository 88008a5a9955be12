# Writes pef's positions into LibreLane's database. Each line of the file has a name, an orientation, and a
# lower-left corner in microns.

read_db $::env(PEF_ODB_IN)
set block [ord::get_db_block]
set orientations {N R0 W R90 S R180 E R270 FN MY FW MXR90 FS MX FE MYR90}
set channel [open $::env(PEF_POSITIONS)]
chan configure $channel -encoding utf-8
while {[gets $channel line] >= 0} {
    lassign [split $line \t] name orientation x y
    set instance [$block findInst $name]
    if {$instance eq "NULL"} {
        error "the DEF has the macro '$name', but the database does not"
    }
    $instance setOrient [dict get $orientations $orientation]
    $instance setLocation {*}[lmap at [list $x $y] { expr { round($at * [$block getDbUnitsPerMicron]) } }]
    $instance setPlacementStatus FIRM
}
close $channel
write_def $::env(PEF_DEF_OUT)
write_db $::env(PEF_ODB_OUT)
