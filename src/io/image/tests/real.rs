//! Public images, from the folder that `CELLSORT_MEASURED` names.

use std::collections::BTreeMap;
use std::f64::consts::PI;

use super::scene::{f1, tiff_of};
use super::*;

fn measured(name: &str) -> Vec<u8> {
    std::fs::read(format!(
        "{}/{name}",
        std::env::var("CELLSORT_MEASURED").unwrap()
    ))
    .unwrap()
}

#[test]
#[ignore = "needs CELLSORT_MEASURED"]
fn real_tissue_masks_give_their_centres_and_their_images_nearly_the_same_nuclei() {
    for (image, mask, count) in [
        ("stardist.tif", "stardist-mask.tif", 125),
        ("cellpose.png", "cellpose-mask.tif", 99),
    ] {
        let mut decoder =
            tiff::decoder::Decoder::new(std::io::Cursor::new(measured(mask))).unwrap();
        let width = decoder.dimensions().unwrap().0 as usize;
        let tiff::decoder::DecodingResult::U16(labels) = decoder.read_image().unwrap() else {
            panic!("{mask} has 16 bits");
        };
        let mut sums = BTreeMap::<u16, [usize; 3]>::new();
        for (at, &label) in labels.iter().enumerate().filter(|own| *own.1 > 0) {
            let [x, y, pixels] = sums.entry(label).or_default();
            (*x, *y, *pixels) = (*x + at % width, *y + at / width, *pixels + 1);
        }
        let centres = Vec::from_iter(
            sums.values()
                .map(|&[x, y, pixels]| [x, y].map(|sum| sum as f64 / pixels as f64)),
        );
        assert_eq!(
            (centres.len(), &read(&measured(mask)).points),
            (count, &centres)
        );

        // Without its labels, a centre must be found to within half the radius of a nucleus.
        let binary = Vec::from_iter(labels.iter().map(|&label| label.min(1)));
        let area = binary.iter().map(|&own| f64::from(own)).sum::<f64>() / count as f64;
        let is_near = |a: &[f64; 2], b: &[f64; 2]| {
            (a[0] - b[0]).hypot(a[1] - b[1]) < (area / PI).sqrt() / 2.0
        };
        let found = read(&tiff_of(&binary, width, labels.len() / width)).points;
        let nearby = |at| centres.iter().position(|centre| is_near(centre, at));
        let parted = f1(found.iter().map(nearby).collect(), count);
        println!("{mask}, made binary: an F1 of {parted:.3}");
        assert!(parted >= 0.9);

        let label = |&[x, y]: &[f64; 2]| {
            usize::from(labels[y.round() as usize * width + x.round() as usize]).checked_sub(1)
        };
        let f1 = f1(
            read(&measured(image)).points.iter().map(label).collect(),
            count,
        );
        println!("{image}: an F1 of {f1:.3}");
        assert!(f1 >= 0.9);
    }
}

#[test]
#[ignore = "needs CELLSORT_MEASURED"]
fn real_tissue_images_open_in_the_channel_of_their_nuclei() {
    for (name, channel, counts) in [
        ("cellprofiler.tif", 0, 280..=360),
        ("imagej-two-channels.tif", 1, 2..=2),
        // Its authors found 4,009.
        ("hipsc.tif", 2, 3400..=4600),
    ] {
        let table = read(&measured(name));
        assert!(
            counts.contains(&table.points.len()),
            "{name}: {}",
            table.points.len()
        );
        assert_eq!(table.unit, Some(crate::io::table::Unit::Px));
        assert_eq!(table.image.unwrap().nuclei, [channel]);
    }
}
