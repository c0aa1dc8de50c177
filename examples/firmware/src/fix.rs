//! Takes a position out of a GGA sentence.

use core::fmt;

use automata_regex::{FromRegex, ParseError};

/// A GGA sentence from any satellite system whose fix quality is not 0.
#[derive(FromRegex)]
#[regex(
    r"(?x)
    G[A-Z]GGA
    , (?<hour>\d\d) (?<minute>\d\d) (?<second>\d\d) (?:\.\d+)?
    , (?<latitude>  \d{4} \. \d{3,} , [NS])
    , (?<longitude> \d{5} \. \d{3,} , [EW])
    , [1-8]  # quality
    , (?<satellites>\d\d?)
    , .*
    ",
    bytes,
    unicode = false
)]
pub struct Fix {
    /// In UTC.
    hour: u8,
    minute: u8,
    second: u8,
    #[regex(convert = Angle::read)]
    latitude: Angle,
    #[regex(convert = Angle::read)]
    longitude: Angle,
    satellites: u8,
}

impl fmt::Display for Fix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Fix { hour, minute, second, latitude, longitude, satellites } = self;
        write!(f, "{hour:02}:{minute:02}:{second:02} at {latitude}, {longitude} ")?;
        write!(f, "from {satellites} satellites")
    }
}

/// Millionths of a degree, positive to the north and east. These cores have no floating-point unit.
struct Angle(i32);

impl Angle {
    fn read(text: &[u8]) -> Result<Angle, ParseError> {
        /// Degrees, minutes, thousandths of a minute, and the hemisphere.
        #[derive(FromRegex)]
        #[regex(r"(\d+)(\d\d)\.(\d{3})\d*,([NSEW])", bytes, unicode = false)]
        struct Parts<'a>(i32, i32, i32, &'a str);

        let Parts(degrees, minutes, thousandths, hemisphere) = Parts::parse(text)?;
        let size = degrees * 1_000_000 + (minutes * 1000 + thousandths) * 1000 / 60;
        Ok(Angle(if matches!(hemisphere, "S" | "W") { -size } else { size }))
    }
}

impl fmt::Display for Angle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (sign, size) = (if self.0 < 0 { "-" } else { "" }, self.0.unsigned_abs());
        write!(f, "{sign}{}.{:06}", size / 1_000_000, size % 1_000_000)
    }
}
