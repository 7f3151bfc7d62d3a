//! Raw pages of flash.

use crate::common::*;

const BROADCOM: &str = "bch:k=4112,t=8,poly=0x5803 --layout 4x512data,4x2spare+14parity";

#[test]
fn a_broadcom_page_has_its_parity_behind_the_spare_bytes() {
    let page = piped(&format!("encode {BROADCOM}"), [0; 2048]).expect(0).bytes;
    let spare = String::from_iter(page[2048..].iter().map(|byte| format!("{byte:02x}")));
    assert_eq!(spare, "ffffad71a91fc9c927a591f5eb49f8c1".repeat(4));
}

#[test]
fn a_dump_is_corrected_and_summed_up_with_its_erased_and_its_failed_pages() {
    for (arguments, size) in [
        (BROADCOM, 2112),
        ("nand-512-t4 --layout 4x512data,36skip,4x7parity", 2112),
        ("rs:n=520,k=512,m=10,message_bits=8,order=parity-first --layout 4x10parity+512data", 2088),
    ] {
        let mut data = Vec::from_iter((0..3 * 2048).map(|i| (i * i / 7) as u8));
        let mut dump = piped(&format!("encode {arguments}"), &data).expect(0).bytes;
        dump.extend(vec![0xff; 2 * size]);
        data.extend([0xff; 2 * 2048]);
        let whole = dump.clone();
        [size + 30, size + 1000, 2 * size - 3, 3 * size + 40, 3 * size + 700]
            .into_iter()
            .for_each(|at| dump[at] ^= 0x10);
        let ran = piped(&format!("decode {arguments}"), &dump).expect(0);
        assert!(ran.bytes == data, "{arguments}");
        assert!(
            ran.stderr.starts_with("5 pages: 2 clean, 1 corrected, 2 erased, 0 failed; 5 "),
            "{}",
            ran.stderr
        );
        assert!(
            piped(&format!("decode {arguments} --output codeword"), &dump).expect(0).bytes == whole
        );

        dump[2 * size + 600..][..40].iter_mut().for_each(|byte| *byte ^= 0x55);
        let ran = piped(&format!("decode {arguments}"), &dump).expect(1);
        assert!(
            ran.stderr.contains("page 3: failed in codeword 2") && ran.stderr.contains("1 failed"),
            "{}",
            ran.stderr
        );
        assert_eq!(ran.bytes.iter().zip(&data).filter(|(got, sent)| got != sent).count(), 40);

        let ran = piped(&format!("decode {arguments}"), &whole[..size + 9]).expect(2);
        assert!(ran.bytes == data[..2048] && ran.stderr.contains("page 2: the input ends after 9"));
    }
}

#[test]
fn a_layout_that_cannot_be_is_refused() {
    for (arguments, reason) in [
        ("nand-512-t8 --layout 4x512data,4x14parity", "13 of parity"),
        ("nand-512-t8 --layout 4x512dta", "no group"),
        ("nand-512-t8 --layout 99999999999x99999999999data", "limit of 1048576"),
        ("golay --layout 2data,2parity", "share a byte"),
    ] {
        cyclotome(&format!("decode {arguments}")).refuses(&[reason]);
    }
}
