// Formats that users bring and that are not read, each with a way to convert it.

/** Enough of a file to tell them apart. SVG may open with a long comment. */
export const HEAD_BYTES = 2048;

const WITH_MAGICK = 'Convert it with ImageMagick: magick FILE out.png';
const WITH_BIO_FORMATS = 'Convert it with Bio-Formats: bfconvert FILE out.ome.tif';
const WITH_GDAL = 'Convert it with GDAL: gdal_translate FILE out.tif';
const META_IMAGE_KEY = /^\s*(ObjectType|NDims|DimSize|ElementType|Comment|BinaryData)\s*=/;

// Signatures are matched against Latin-1.
const UNREAD: [name: string, signature: RegExp | string, advice: string][] = [
  // Old files lack the preamble, and begin with a tag of group 2 or 8.
  ['DICOM', /^(.{128}DICM|[\cB\cH]\0.\0(UL|CS|\cD\0))/s, 'Convert its folder to NIfTI: dcm2niix FOLDER'],
  ['HEIC', /^.{4}ftyp(he[iv][cxms]|m[is]f1)/s, 'Convert it with libheif: heif-convert FILE out.png'],
  ['a video', /^.{4}ftyp/s, 'Save its frames with FFmpeg: ffmpeg -i FILE %05d.png'],
  ['MetaImage', META_IMAGE_KEY, 'Convert it with SimpleITK: WriteImage(ReadImage(FILE), "out.nii.gz")'],
  ['PDF', '%PDF-', 'Render its pages with Poppler: pdftoppm -png -r 300 FILE out'],
  ['SVG', /^(?=\s*<).*<(!DOCTYPE )?(\w+:)?svg[\s>]/s, 'Render it with librsvg: rsvg-convert FILE -o out.png'],
  [
    'JPEG 2000',
    /^(\0\0\0\fjP {2}|\xff\x4f\xff\x51)/,
    'Convert it with OpenJPEG: opj_decompress -i FILE -o out.tif',
  ],
  ['JPEG XL', /^(\0\0\0\fJXL |\xff\n)/, 'Convert it with libjxl: djxl FILE out.png'],
  ['a Photoshop file', '8BPS', WITH_MAGICK],
  ['OpenEXR', 'v/1\x01', WITH_MAGICK],
  ['PAM', /^P7\s/, WITH_MAGICK],
  ['CZI', 'ZISRAWFILE', WITH_BIO_FORMATS],
  ['ND2', '\xda\xce\xbe\n', WITH_BIO_FORMATS],
  ['LIF', /^p\0{3}.{4}\*/s, WITH_BIO_FORMATS],
  ['MRC', /^.{208}MAP /s, WITH_BIO_FORMATS],
  ['FITS', 'SIMPLE  =', WITH_GDAL],
  ['HDF5', '\x89HDF', 'Load the array with h5py, and save it with numpy.save'],
  ['a Python pickle', /^\x80[\cB-\cE]/, 'Load it in Python, and save the array with numpy.save'],
];

export function whyNotRead(head: string): string | undefined {
  const found = UNREAD.find(([, signature]) =>
    typeof signature === 'string' ? head.startsWith(signature) : signature.test(head),
  );
  return found && `it is ${found[0]}, which is not read. ${found[2]}`;
}
