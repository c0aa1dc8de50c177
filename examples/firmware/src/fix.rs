//! Takes a position out of a GGA sentence with capture groups.

use core::fmt;

use automata_regex::bytes::{Regex, regex};

/// A GGA sentence from any satellite system whose fix quality is not 0.
const GGA: &Regex = regex!(
    r"(?x)
    ^ G[A-Z]GGA
    , (\d\d) (\d\d) (\d\d) (?:\.\d+)?          # time
    , (\d{2}) (\d\d) \. (\d{3}) \d* , ([NS])   # latitude
    , (\d{3}) (\d\d) \. (\d{3}) \d* , ([EW])   # longitude
    , [1-8]                                    # quality
    , (\d\d?) ,                                # satellites
    ",
    unicode = false
);

pub struct Fix {
    /// Hour, minute and second, in UTC.
    time: [i32; 3],
    latitude: Angle,
    longitude: Angle,
    satellites: i32,
}

impl Fix {
    pub fn parse(sentence: &[u8]) -> Option<Fix> {
        let (_, [hour, minute, second, position @ .., satellites]) =
            GGA.captures(sentence)?.extract::<12>();
        Some(Fix {
            time: [hour, minute, second].map(number),
            latitude: Angle::new(position.first_chunk()?),
            longitude: Angle::new(position.last_chunk()?),
            satellites: number(satellites),
        })
    }
}

impl fmt::Display for Fix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Fix { time: [hour, minute, second], latitude, longitude, satellites } = self;
        write!(f, "{hour:02}:{minute:02}:{second:02} at {latitude}, {longitude} ")?;
        write!(f, "from {satellites} satellites")
    }
}

/// Millionths of a degree, positive to the north and east. These cores have no floating-point unit.
struct Angle(i32);

impl Angle {
    fn new(&[degrees, minutes, thousandths, hemisphere]: &[&[u8]; 4]) -> Angle {
        let fraction = (number(minutes) * 1000 + number(thousandths)) * 1000 / 60;
        let size = number(degrees) * 1_000_000 + fraction;
        Angle(if matches!(hemisphere, b"S" | b"W") { -size } else { size })
    }
}

impl fmt::Display for Angle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (sign, size) = (if self.0 < 0 { "-" } else { "" }, self.0.unsigned_abs());
        write!(f, "{sign}{}.{:06}", size / 1_000_000, size % 1_000_000)
    }
}

/// The pattern has made sure that these are one to three digits.
fn number(digits: &[u8]) -> i32 {
    digits.iter().fold(0, |number, digit| 10 * number + i32::from(digit - b'0'))
}
