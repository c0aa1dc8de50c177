//! Reads a GPS receiver a byte at a time, takes its NMEA 0183 sentences from a stream, and reports
//! each fix as a typed value.
//!
//! `cargo run` runs it on an emulated Cortex-M3, and `cargo run --target thumbv6m-none-eabi` on a
//! Cortex-M0. There is no allocator, and the patterns take no static RAM.

#![no_std]
#![no_main]
#![forbid(unsafe_code)]

mod fix;
mod receiver;

use cortex_m_rt::entry;
use cortex_m_semihosting::{debug, hprintln};
use panic_semihosting as _;

use fix::Fix;
use receiver::Receiver;

/// The emulated boards have no GPS module, so this takes the place of the UART. It has the faults
/// of a real line: a start in mid-sentence, a flipped bit, noise, and lost bytes.
const SERIAL_INPUT: &[u8] = b"\
    1.000,E,1,08,0.9,545.4,M,46.9,M,,*47\r\n\
    $GPGGA,091400.00,,,,,0,00,99.9,,,,,,*53\r\n\
    $GPGGA,091401.00,5128.674,N,00000.088,W,1,08,0.9,46.2,M,45.9,M,,*41\r\n\
    $GPRMC,091401.00,A,5128.674,N,00000.088,W,0.1,84.4,201226,,*1B\r\n\
    $GPGGA,091402.00,5128.675,N,00000.088,W,1,08,0.9,46.3,M,45.9,M,,*43\r\n\
    $GPGGA,091403.00,51\xFF\x008.674,N,00000.088,W,1,08,0.9,46.2,M,45.9,M,,*4B\r\n\
    $GPGSV,3,1,11,03,03,111,00,04,15,270,00,06,01,010,00,13,06,292,00,3,2,11,14,25,170,00,16,57*74\r\n\
    $GPGGA,091404.00,5128.6\
    $GNGGA,091405.00,3351.408,S,15112.918,E,2,12,0.6,-3.5,M,22.1,M,,*44\r\n";

#[entry]
fn main() -> ! {
    let mut receiver = Receiver::NEW;
    for &byte in SERIAL_INPUT {
        match receiver.push(byte) {
            None => {}
            Some(Err(fault)) => hprintln!("dropped: {:?}", fault),
            Some(Ok(sentence)) => match Fix::parse(sentence) {
                Ok(fix) => hprintln!("fix: {}", fix),
                Err(_) => hprintln!("no fix in {}", sentence[..5].escape_ascii()),
            },
        }
    }
    debug::exit(debug::EXIT_SUCCESS);
    unreachable!("the emulator has stopped");
}
