# What `package require pef` does. It keeps to the commands of Tcl 8.4, so that an old host gets a reason.

namespace eval ::pef {}

# The package in `folder` was built for `system`, such as x86_64-linux, whose libraries end in `suffix`.
proc ::pef::load_package {folder system suffix} {
    set version [package provide Tcl]
    if {![package vsatisfies $version 8.6] && ![package vsatisfies $version 9.0]} {
        error "pef serves Tcl 8.6 and 9, and this program has Tcl $version. Run the command instead:\
            `pef place DESIGN --output macros.tcl` writes a script that needs no package." "" {PEF HOST}
    }
    set extension [file join $folder libpeftcl[lindex [split $version .] 0]$suffix]
    if {[catch { load $extension Pef } reason]} {
        error "pef in $folder was built for $system, and this Tcl $version on $::tcl_platform(machine)\
            $::tcl_platform(os) cannot load it: $reason\nInstall the wheel or the archive for this system,\
            or build pef on it with `make install`." "" {PEF HOST}
    }
    uplevel #0 [list source -encoding utf-8 [file join $folder openroad.tcl]]
}
