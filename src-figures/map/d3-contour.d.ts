/** The part of d3-contour that is used. The package has no types of its own. */
declare module 'd3-contour' {
  interface Contours {
    size(size: [across: number, up: number]): Contours
    smooth(smooth: boolean): Contours
    contour(values: ArrayLike<number>, level: number): { coordinates: [number, number][][][] }
  }
  export function contours(): Contours
}
