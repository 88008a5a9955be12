# Prints the promised names that no header holds, one a line.
package require pef

# The words that an error of Tcl's offers in place of a wrong one.
proc offered {args} {
    catch {{*}$args} message
    regexp {must be (.*)} $message - words
    string map {", or " " " " or " " " "," ""} $words
}

set plan [pef::create]
foreach {kind names} [list \
    option [dict keys [pef::options]] \
    statistic [dict keys [pef::statistics]] \
    tcl_command [info commands ::pef::*] \
    openroad_flag [dict keys $::pef::openroad::flags] \
    tcl_method [offered $plan ?] \
    tcl_module_flag [offered $plan add_module a -? 1] \
    tcl_net_flag [offered $plan add_net a {} -? 1]] {
    foreach name $names {
        puts "$kind $name"
    }
}
dict for {name row} [pef::options] {
    if {[regexp {^one of (.*)} [dict get $row values] - words]} {
        foreach word [string map {", or " " " "," ""} $words] {
            puts "choice $name $word"
        }
    }
}
