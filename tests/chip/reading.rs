//! LEF and DEF as the standard allows them, and as editors save them.

use std::io::Write;

use pef::{Format, Orientations, Rect};

use crate::support::*;

/// Every construct that must be passed over, each holding words that would mislead a careless reader.
const CROWDED_LEF: &str = r#"
BUSBITCHARS "<>" ; DIVIDERCHAR "/" ; UNITS DATABASE MICRONS 2000 ; END UNITS
PROPERTYDEFINITIONS MACRO kind STRING ; LAYER rule STRING "END ; MACRO" ; END PROPERTYDEFINITIONS
LAYER cut TYPE CUT ; PROPERTY rule "
  END cut ; # \" DIRECTION VERTICAL ;" ; END cut
VIA v12 DEFAULT LAYER flat ; RECT -1 -1 1 1 ; END v12
VIARULE array GENERATE LAYER flat ; ENCLOSURE 0 0 ; END array
NONDEFAULTRULE wide LAYER flat WIDTH 1 ; END flat VIA v LAYER cut ; END v END wide
BEGINEXT "tool" MACRO nonsense ENDEXT
SITE io CLASS PAD ; SYMMETRY X Y R90 ; SIZE 1 BY 50 ; END io
MACRO SHAPES
  CLASS BLOCK SOFT ; FIXEDMASK ; FOREIGN SHAPES 1 1 N ; EEQ RAM ; SIZE 10 BY 10 ; SYMMETRY Y ; SITE unit ;
  PIN a<0> DIRECTION INOUT ; ANTENNAGATEAREA 1 LAYER flat ;
    PORT CLASS CORE ; LAYER flat SPACING 0.1 ; POLYGON MASK 1 0 0 2 0 2 4 0 4 ; END
  END a<0>
  PIN b PORT LAYER flat ; WIDTH 0.1 ; PATH 8.05 5.05 9.95 5.05 ; END PORT VIA 9 7 v12 ; END END b
  PIN c PORT LAYER flat ; RECT MASK 2 ITERATE ( 4 8 ) ( 6 10 ) DO 1 BY 1 STEP 1 1 ; END END c
  OBS LAYER flat ; RECT 0 0 10 10 ; END
  DENSITY LAYER flat ; RECT 0 0 10 10 50 ; END
  PROPERTY kind "END SHAPES" ;
END SHAPES
MACRO IO CLASS PAD INPUT ; SIZE 4 BY 8 ; PIN y PORT LAYER flat ; RECT 1 7 1 7 ; END END y END IO
MACRO BUMP CLASS COVER BUMP ; SIZE 30 BY 30 ; END BUMP
END LIBRARY
"#;

const CROWDED_DEF: &str = r#"HISTORY it's 5" wide # and ends here ;
TECHNOLOGY t ; # ; END DESIGN
PROPERTYDEFINITIONS COMPONENT note STRING ; END PROPERTYDEFINITIONS
ROW pads io -50000 -50000 N DO 10 BY 1 STEP 1000 0 + PROPERTY note "x" ;
TRACKS X 0 DO 10 STEP 100 MASK 1 SAMEMASK LAYER upright flat ; GCELLGRID X 0 DO 2 STEP 5 ;
VIAS 1 ; - v + RECT flat ( 0 0 ) ( 1 1 ) ; END VIAS
COMPONENTMASKSHIFT flat ;
COMPONENTS 5 ;
- s SHAPES + EEQMASTER RAM + SOURCE USER + PROPERTY note "+ FIXED ( 1 1 ) N ;" + ROUTEHALO 5 flat upright + WEIGHT 3 ;
- END RAM + UNPLACED ;
- io IO + PLACED ( -8000 0 ) E ;
- bump BUMP + COVER ( 10000 10000 ) N ;
- tap CELL + FIXED ( 50000 0 ) N ;
END COMPONENTS
PINS 3 ;
- s + NET in + DIRECTION INPUT + NETEXPR "a ; b" + ANTENNAPINGATEAREA 1 LAYER flat
  + PORT + LAYER flat ( 0 0 ) ( 2 2 )
  + PORT + LAYER flat MASK 1 SPACING 5 ( 0 0 ) ( 2000 400 ) + VIA v ( 0 0 ) + PLACED ( 60000 30000 ) S ;
- floating + NET in ;
- VSS + NET VSS + SPECIAL + USE GROUND + FIXED ( 0 0 ) N ;
END PINS
BLOCKAGES 4 ;
- LAYER flat + SPACING 5 RECT ( 0 0 ) ( 60000 60000 ) ;
- PLACEMENT + SOFT RECT ( 0 0 ) ( 60000 60000 ) ;
- PLACEMENT + PARTIAL 40.5 + PUSHDOWN + COMPONENT tap RECT ( 9000 9000 ) ( 5000 5000 ) ;
- PLACEMENT RECT ( 70000 0 ) ( 80000 5000 ) ;
END BLOCKAGES
SPECIALNETS 1 ; - "END ( * VDD ) + ROUTED flat 100 ( 0 0 ) ( * 500 ) + USE POWER ; END SPECIALNETS
NETS 7 ;
- in ( PIN s ) ( s a[0] + SYNTHESIZED ) ( s b ) ( s c ) ( io y ) + WEIGHT 2
  + ROUTED flat ( 0 0 ) ( 100 * 0 ) v12 NEW upright ( -5 5 ) RECT ( -1 -1 1 1 ) + SUBNET sub ( s b ) ;
- VDD ( END d[0] ) ( s b ) + USE POWER ;
- tied ( END VDD ) ( s c ) ;
- everywhere ( * VDD ) ( s b ) ( END d[1] ) ;
- VSS ( PIN VSS ) ( s b ) ( END d[1] ) ;
- MUSTJOIN ( s b ) ;
- empty ;
END NETS
SCANCHAINS 1 ; - chain + START PIN s + STOP s b ; END SCANCHAINS
GROUPS 1 ; - loose s ; END GROUPS
BEGINEXT "tool" END DESIGN ENDEXT
"#;

#[test]
fn what_placement_does_not_need_is_passed_over() {
    let chip = Chip::read(CROWDED_LEF, &def(60, 60, CROWDED_DEF), &[]);
    assert_eq!(chip.plan.outline(), Rect::new(0.0, 0.0, 60.0, 60.0));
    let names: Vec<&str> = chip.plan.modules().iter().map(|module| module.name.as_str()).collect();
    assert_eq!(names, ["s", "END", "s_2", "floating", "io/y"]);
    assert_eq!(
        (chip.module("s").placement, chip.module("s").orientations),
        (None, Orientations::N | Orientations::FN)
    );
    assert_eq!([chip.rect("s_2").center(), chip.rect("io/y").center()], [(59.0, 29.8), (-1.0, 3.0)]);
    assert_eq!(chip.plan.blockages(), [Rect::new(50.0, 0.0, 1.0, 1.0)]);
    let nets: Vec<_> = chip.plan.nets().collect();
    assert_eq!((nets.len(), nets[0].name, nets[0].weight), (1, "in", 2.0));
    let offsets: Vec<_> = nets[0].pins.iter().map(|pin| (pin.dx, pin.dy)).collect();
    assert_eq!(offsets, [(-0.4, -0.3), (0.4, 0.1), (0.0, 0.4), (0.0, 0.0), (0.0, 0.0), (0.0, 0.0)]);
    assert_eq!(
        nets[0].pins.iter().filter(|pin| chip.plan.modules()[pin.module.index()].name == "floating").count(),
        1
    );
    let (warnings, causes) =
        (chip.warnings.0, ["net 'everywhere'", "route again", "FIXEDMASK", "'tap'", "mean nothing: 'END'"]);
    assert_eq!(warnings.len(), causes.len(), "{warnings:?}");
    assert!(warnings.iter().zip(causes).all(|(warning, cause)| warning.contains(cause)), "{warnings:?}");
}

#[test]
fn symmetry_gives_the_orientations() {
    let cases = [
        ("", "N"),
        ("X", "N FS"),
        ("Y", "N FN"),
        ("X Y", "N S FN FS"),
        ("R90", "N W S E"),
        ("R90 X", "N W S E FN FW FS FE"),
    ];
    for (symmetry, expected) in cases {
        let master = format!("MACRO M CLASS BLOCK ; SIZE 1 BY 2 ; SYMMETRY {symmetry} ; END M");
        let chip =
            Chip::read(&master, &def(9, 9, &section("COMPONENTS", ["m M"])), &[("quarter_turns", "true")]);
        assert_eq!(
            chip.module("m").orientations.members().map(|o| o.name()).collect::<Vec<_>>().join(" "),
            expected
        );
    }
}

#[test]
fn a_huge_net_is_left_out() {
    let cells = (0..1001).map(|k| format!("g{k} CELL")).chain(["ram RAM".into()]);
    let clock: String = (0..1001).map(|k| format!("( g{k} CK ) ")).collect();
    let body = section("COMPONENTS", cells) + &section("NETS", [format!("clock {clock} ( ram d[0] )")]);
    assert_eq!(Chip::read("", &def(99, 99, &body), &[]).plan.nets().len(), 0);
}

#[test]
fn what_is_wrong_but_harmless_is_a_warning_with_its_line() {
    let body = "COMPONENTS 2000000000 ;\n- ram RAM ;\nEND COMPONENTS\nFUTURE thing ;\n".to_owned()
        + &section("NETS", ["n ( ram d[0] ) ( ram d[9] )"]);
    let chip = Chip::read(&block("RAM", 1.0, 1.0), &def(50, 50, &body), &[]);
    let expected = [
        "test.lef:13: MACRO 'RAM' is defined again",
        "test.def:7: COMPONENTS declares",
        "test.def:10: passed over",
        "test.def:12: pins that",
    ];
    assert_eq!(chip.warnings.0.len(), expected.len());
    assert!(
        chip.warnings.0.iter().zip(expected).all(|(warning, part)| warning.contains(part)),
        "{:?}",
        chip.warnings.0
    );
}

type Variant = fn(&str) -> Vec<u8>;

fn lower_keywords(text: &str) -> Vec<u8> {
    let lower = |word: &str| {
        if ["RAM", "CELL", "VDD"].contains(&word.trim()) { word.into() } else { word.to_lowercase() }
    };
    text.split_inclusive([' ', '\n']).map(lower).collect::<String>().into()
}

fn packed(text: &str) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn every_way_to_save_a_file_gives_the_same_design() {
    let variants: [(&str, Variant); 12] = [
        ("byte-order mark", |text| format!("\u{feff}{text}").into()),
        ("UTF-16", |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("Latin-1 comment", |text| [b"# caf\xe9\n", text.as_bytes()].concat()),
        ("CRLF", |text| text.replace('\n', " # note\r\n").into()),
        ("CR", |text| text.replace('\n', " # note\r").into()),
        ("tabs and blank lines", |text| text.replace(' ', "\t").replace('\n', "\n\n").into()),
        ("one line", |text| text.replace('\n', " ").into()),
        ("no space before semicolons", |text| text.replace(" ;", ";").into()),
        ("keyword case", lower_keywords),
        ("exponents", |text| {
            text.replace(" 1000 ", " 1.0E3 ").replace(" 0.005 ", " 5e-3 ").replace(" 20 ", " +2e1 ").into()
        }),
        ("no final newline", |text| text.trim_end().into()),
        ("gzip", packed),
    ];
    let text = def(70, 50, &(chain(3, 9) + &section("PINS", [port("link1", 0, 7)])));
    let clean = Chip::read("", &text, &[]).text(Format::Saved);
    for (name, variant) in variants {
        let chip = Chip::from_bytes(&variant(LEF), &variant(&text), &[])
            .unwrap_or_else(|error| panic!("{name}: {error}"));
        assert_eq!((chip.text(Format::Saved), chip.warnings.0), (clean.clone(), vec![]), "{name}");
    }
}
