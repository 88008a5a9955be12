# What pef needs of OpenROAD's design, as DEF.

# OpenROAD keeps the blockages of an instance that is deleted, and then crashes when it writes them. The halos
# of such macros are taken away, and any others are an error.
proc ::pef::openroad::drop_orphans {block macros} {
    set placed {}
    foreach instance $macros {
        dict set placed $instance [$instance isPlaced]
    }
    set others {}
    foreach blockage [$block getBlockages] {
        set owner [$blockage getInstance]
        if {$owner eq "NULL" || ([dict exists $placed $owner] && [dict get $placed $owner])} {
            continue
        }
        if {[is_halo $blockage]} {
            ::odb::dbProperty_destroyProperties $blockage
            ::odb::dbBlockage_destroy $blockage
        } else {
            dict set others $owner $blockage
        }
    }
    foreach obstruction [$block getObstructions] {
        dict set others [$obstruction getInstance] $obstruction
    }
    set others [dict remove $others NULL {*}$macros]
    if {[dict size $others]} {
        dict for {_owner blockage} [dict remove $others {*}[$block getInsts]] {
            set box [microns {*}[corners [$blockage getBBox]]]
            throw {PEF INVALID_ARGUMENT} "the blockage at {$box} belongs to an instance that was deleted:\
                destroy it too"
        }
    }
}

# DEF cannot say that a region is a voltage domain. Its rows have another supply, so it is written as a fence,
# which keeps other macros out. The `released` macros are written as placed.
proc ::pef::openroad::write_design {block path released} {
    set types {}
    foreach group [$block getGroups] {
        set region [$group getRegion]
        if {[$group getType] in {VOLTAGE_DOMAIN POWER_DOMAIN} && $region ne "NULL"} {
            dict set types $region [$region getRegionType]
        }
    }
    set statuses [lmap instance $released { $instance getPlacementStatus }]
    try {
        foreach region [dict keys $types] {
            $region setRegionType EXCLUSIVE
        }
        foreach instance $released {
            $instance setPlacementStatus PLACED
        }
        ::write_def $path
    } finally {
        dict for {region type} $types {
            $region setRegionType $type
        }
        foreach instance $released status $statuses {
            $instance setPlacementStatus $status
        }
    }
}
