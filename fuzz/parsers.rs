//! Gives the same bytes to every reader of user input. None may panic.

#![no_main]

use cyclotome::{Capture, Code, CodeSpec, Decoder, Manifest};
use cyclotome_model::flash::Pages;
use cyclotome_model::input::frames::{Format, Shape, Shapes, binary_frames, text_frames};
use cyclotome_model::wire::Part;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    for spec in [text.parse(), CodeSpec::from_toml(&text)].into_iter().flatten() {
        if let Ok(code) = Code::new(&spec) {
            // The name goes into comments and commands, and must come back as the same code.
            let name = code.spec().to_string();
            assert!(
                name.chars().all(|c| c.is_ascii_alphanumeric() || ":=,+-_^*".contains(c)),
                "{name}"
            );
            assert_eq!(name.parse::<Code>().unwrap().generator(), code.generator());
            code.encode(&vec![1; code.k()]).unwrap();
        }
    }

    let code = "rs:n=5,k=2,m=4,bit_order=lsb".parse().unwrap();
    let (word, formats) = (Shape::new(&code, Part::Word, 1), [Format::Hex, Format::Decimal, Format::Bits, Format::Packed, Format::Memh]);
    for shape in [word.clone(), word.clone().down_to(1)] {
        for format in formats.map(Some).into_iter().chain([None]) {
            // A `*` in a dump may stand for billions of frames.
            let frames = text_frames(bytes, shape.clone(), format).into_iter().flatten().take(1000);
            frames.map_while(Result::ok).for_each(|frame| assert!(frame.symbols.len() <= 5));
        }
    }
    let other = "rs:n=7,k=3,m=4".parse().unwrap();
    let modal = Shapes::new(vec![word.clone(), Shape::new(&other, Part::Word, 1)], &[1, 0]).unwrap();
    for format in formats.map(Some).into_iter().chain([None]) {
        let frames = text_frames(bytes, modal.clone(), format).into_iter().flatten().take(1000);
        frames.map_while(Result::ok).for_each(|frame| assert_eq!(frame.symbols.len(), [5, 7][frame.mode]));
    }
    binary_frames(bytes, modal).take_while(Result::is_ok).for_each(drop);
    binary_frames(bytes, word).take_while(Result::is_ok).for_each(drop);
    if let Ok(capture) = Capture::read(bytes, None, None) {
        drop(capture.identify());
    }
    if let Ok(pages) = text.parse().and_then(|layout| Pages::new(&code, &layout)) {
        let mut page = pages.encode(&vec![7; pages.data_bytes()]).unwrap();
        assert!(pages.decode(&Decoder::new(&code).unwrap(), &mut page).unwrap().failed.is_empty());
    }

    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("manifest.json");
    std::fs::write(&file, bytes).unwrap();
    drop(Manifest::read(folder.path()));
    drop(cyclotome_sim::Merged::read(&[&file]).map(|merged| (merged.json(), merged.junit())));
    // Expanding random cases is slow, and is no parsing.
    if !text.to_lowercase().contains("random") {
        drop(cyclotome_sim::Suite::open(&file));
    }
});
