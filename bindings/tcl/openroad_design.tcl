# What pef needs of OpenROAD's design, as DEF.

# DEF cannot say that a region is a voltage domain. Its rows have another supply, so it is written as a fence,
# which keeps other macros out.
proc ::pef::openroad::write_design {block path} {
    set types {}
    foreach group [$block getGroups] {
        set region [$group getRegion]
        if {[$group getType] in {VOLTAGE_DOMAIN POWER_DOMAIN} && $region ne "NULL"} {
            dict set types $region [$region getRegionType]
        }
    }
    try {
        foreach region [dict keys $types] {
            $region setRegionType EXCLUSIVE
        }
        ::write_def $path
    } finally {
        dict for {region type} $types {
            $region setRegionType $type
        }
    }
}
