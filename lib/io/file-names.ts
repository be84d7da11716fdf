const READ =
  'png|apng|jpe?g|jpe|jfif|webp|gif|avif|tiff?|btf|tf8|bmp|dib|npz|nrrd|(p[bgpn]m|nii|npy)(\\.gz)?';
const NOT_READ =
  'dcm|dicom|hei[cf]|hif|mh[ad]|nhdr|pdf|svgz?|jp[2xf]|j2[ck]|jxl|psd|exr|czi|nd2|lif|mrc|fits|pam|tga|(png|jpe?g|tiff?|bmp)\\.gz';
const PICTURE_NAME = new RegExp(`\\.(${READ}|${NOT_READ})$`, 'i');

/** Whether a file is named like a picture or a volume, even in a format that is refused. */
export function isPictureName(name: string): boolean {
  return PICTURE_NAME.test(name);
}
