/** In 2D this goes straight into sharp's `extract`. Only a volume has `front` and `depth`. */
export interface Bounds {
  left: number;
  top: number;
  front?: number;
  width: number;
  height: number;
  depth?: number;
}

/** Pixel (0, 0) has its centre at (0, 0). Only a volume has `z`. */
export interface Point {
  x: number;
  y: number;
  z?: number;
}
