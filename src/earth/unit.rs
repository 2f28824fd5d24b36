//! Units of length.

use crate::names::named_enum;

named_enum! {
    /// A unit of length.
    Unit ("the unit") {
        /// The metre.
        Metre = "m",
        /// 1,000 m.
        Kilometre = "km",
        /// 0.01 m.
        Centimetre = "cm",
        /// 0.001 m.
        Millimetre = "mm",
        /// The international foot, 0.3048 m.
        Foot = "ft",
        /// The US survey foot, 1200/3937 m.
        UsFoot = "us-ft",
        /// 0.9144 m.
        Yard = "yd",
        /// 1,609.344 m.
        Mile = "mi",
        /// 1,852 m.
        NauticalMile = "nmi",
    }
}

impl Unit {
    pub(crate) fn metres(self) -> f64 {
        match self {
            Self::Metre => 1.0,
            Self::Kilometre => 1000.0,
            Self::Centimetre => 0.01,
            Self::Millimetre => 0.001,
            Self::Foot => 0.3048,
            Self::UsFoot => 1200.0 / 3937.0,
            Self::Yard => 0.9144,
            Self::Mile => 1609.344,
            Self::NauticalMile => 1852.0,
        }
    }

    /// The unit that a file means by `word`.
    pub(crate) fn spelled(word: &str) -> Option<Self> {
        // East Asian keyboards have full-width letters.
        let narrow = |c: char| match c {
            '\u{ff01}'..='\u{ff5e}' => char::from((c as u32 - 0xfee0) as u8),
            _ => c,
        };
        let word = word
            .chars()
            .map(narrow)
            .collect::<String>()
            .to_lowercase()
            .replace("meter", "metre")
            .replace(['_', '-'], " ");
        Some(match word.trim().trim_end_matches('.') {
            "m" | "metre" | "metres" | "metros" | "mètres" | "metri" | "masl" | "mamsl" | "mnn" => {
                Self::Metre
            }
            "km" | "kms" | "kilometre" | "kilometres" => Self::Kilometre,
            "cm" | "centimetre" | "centimetres" => Self::Centimetre,
            "mm" | "millimetre" | "millimetres" => Self::Millimetre,
            "ft" | "foot" | "feet" | "international foot" => Self::Foot,
            "us ft" | "usft" | "ftus" | "foot us" | "us survey foot" | "us survey feet" => {
                Self::UsFoot
            }
            "yd" | "yard" | "yards" => Self::Yard,
            "mi" | "mile" | "miles" => Self::Mile,
            "nm" | "nmi" | "nautical miles" => Self::NauticalMile,
            "м" | "метры" | "метров" | "米" | "メートル" | "미터" | "م" | "متر" | "μ"
            | "metern" => Self::Metre,
            "км" | "километры" | "千米" | "公里" | "キロメートル" | "㎞" | "킬로미터" | "كم"
            | "χλμ" | "kilómetros" | "kilomètres" | "kilometern" => Self::Kilometre,
            "см" | "厘米" | "㎝" => Self::Centimetre,
            "фут" | "футы" | "фт" | "英尺" | "フィート" | "피트" | "قدم" | "pieds" | "pies"
            | "pés" | "piedi" | "fuß" | "fuss" | "foot international" | "international feet" => {
                Self::Foot
            }
            "ft us" | "feet us" | "us foot" | "us feet" | "survey feet" | "survey foot"
            | "us survey ft" => Self::UsFoot,
            "мили" | "英里" | "meilen" | "millas" => Self::Mile,
            _ => return None,
        })
    }

    /// Converts `values` to metres, and says so.
    pub(crate) fn convert(self, values: &mut [f64], what: &str, warnings: &mut Vec<String>) {
        if self != Self::Metre {
            values.iter_mut().for_each(|value| *value *= self.metres());
            warnings.push(format!("{what} were converted from {self} to metres"));
        }
    }

    /// The unit that is so many `metres` long.
    pub(crate) fn measuring(metres: f64) -> Option<Self> {
        [Self::Metre, Self::Foot, Self::UsFoot, Self::Centimetre, Self::Millimetre, Self::Yard]
            .into_iter()
            .find(|unit| (unit.metres() - metres).abs() < 1e-9)
    }
}
