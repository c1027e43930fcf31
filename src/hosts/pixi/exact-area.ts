import { Bounds, Texture, type Container, type Filter, type FilterSystem, type Sprite } from 'pixi.js';
import { boxOf, contains, grow, intersection, type Box } from '../../plan/geometry/box.js';
import { centreOf } from '../../plan/layout.js';
import type { ResolvedOptions } from '../../request/checks/options.js';
import type { Point, Size } from '../../types.js';

/** PixiJS has no public way to the container that is being filtered. */
interface FilterSystemInside {
  _activeFilterData?: { container?: Container | null; bounds?: Bounds };
}

/** Steps of a pixel to which the area is rounded, so that noise in a transform does not blur an exact copy. */
const SUBPIXELS = 256;

/**
 * The options for a filter's input texture, which has this size and resolution. PixiJS rounds the container's bounds out to whole
 * pixels, adds the padding of all its filters, and takes the least of their resolutions. None of that may move the picture.
 */
export function framedExactly(
  options: ResolvedOptions,
  filter: Filter,
  filters: FilterSystem,
  size: Size,
  resolution: number,
): ResolvedOptions {
  const { container, exact } = filteredArea(filter, filters, size, resolution) ?? {};
  const isSnapped = !exact || isDrawnOnWholePixels(container!);
  const area = !exact ? boxOf(size) : isSnapped ? onWholePixels(exact) : exact;
  const scale = resolution / filters.renderer.resolution;
  const inTexture = (point: Point | undefined): Point | undefined =>
    point && { x: area.x + scale * point.x, y: area.y + scale * point.y };
  const [center, pivot] = [inTexture(options.center), inTexture(options.pivot)];
  // No scale fits about a point outside the area. Such a point may still be one of the texture, with all its padding.
  const point = center ?? pivot;
  if (typeof options.scale === 'string' && point && !contains(area, grow({ ...point, width: 0, height: 0 }, 0.5)))
    return options;
  return {
    ...options,
    area,
    keepsFractions: !isSnapped && options.filter !== 'nearest',
    center,
    pivot,
    focus: inTexture(options.focus),
  };
}

/**
 * The pixels of the input that the container covers whole. A mirrored or clamped picture ends there, as the padding and the
 * pixels that PixiJS has rounded out are transparent.
 */
export function coveredPixels(filter: Filter, filters: FilterSystem, size: Size, resolution: number): Box {
  const whole = boxOf(size);
  const exact = filteredArea(filter, filters, size, resolution)?.exact;
  if (!exact) return whole;
  const { x, y, width, height } = grow(exact, -Math.trunc(filter.padding) * resolution);
  const corner = { x: Math.ceil(x - 1 / SUBPIXELS), y: Math.ceil(y - 1 / SUBPIXELS) };
  const inner = {
    width: Math.floor(x + width + 1 / SUBPIXELS) - corner.x,
    height: Math.floor(y + height + 1 / SUBPIXELS) - corner.y,
  };
  return intersection(whole, { ...corner, ...inner }) ?? whole;
}

function filteredArea(
  filter: Filter,
  filters: FilterSystem,
  size: Size,
  resolution: number,
): { container: Container; exact: Box } | undefined {
  const { container, bounds } = (filters as unknown as FilterSystemInside)._activeFilterData ?? {};
  // The filters of a text's style have no container, and find the last one that was filtered.
  if (!container || !bounds || ![container.filters].flat().includes(filter)) return undefined;
  const exact = exactArea(container, filter, bounds, size, resolution);
  return exact && { container, exact };
}

/** In pixels of the input, which covers `rounded`. Returns undefined if that was not made from this container's bounds. */
function exactArea(
  container: Container,
  filter: Filter,
  rounded: Bounds,
  size: Size,
  resolution: number,
): Box | undefined {
  const exact = boundsOf(container).pad(Math.trunc(filter.padding));
  const inPixels = (length: number): number => Math.round(length * resolution * SUBPIXELS) / SUBPIXELS;
  const area = {
    x: inPixels(exact.x - rounded.x),
    y: inPixels(exact.y - rounded.y),
    width: inPixels(exact.width),
    height: inPixels(exact.height),
  };
  const [centre, middle] = [centreOf(area), centreOf(boxOf(size))];
  const isCentred = Math.max(Math.abs(centre.x - middle.x), Math.abs(centre.y - middle.y)) <= 1;
  return isCentred && area.width * area.height > 0 && contains(grow(boxOf(size), 1), area) ? area : undefined;
}

/** As PixiJS finds them for a filter, before it rounds them. */
function boundsOf(container: Container): Bounds {
  const { filterArea, worldTransform } = container;
  const bounds = new Bounds();
  if (filterArea) bounds.addRect(filterArea, worldTransform);
  else if (container.getFastGlobalBounds) container.getFastGlobalBounds(true, bounds);
  else container.getBounds(true, bounds); // PixiJS 8.6 has no such method.
  const toCache = (container.renderGroup ?? container.parentRenderGroup)?.cacheToLocalTransform;
  if (toCache) bounds.applyMatrix(toCache);
  return bounds;
}

/**
 * Such pixel art stays crisp under the engine's own quarter turns, and so must it under ours. `roundPixels` does not count: under
 * any filter, PixiJS rounds to another grid than that of the filter's texture.
 */
function isDrawnOnWholePixels(container: Container): boolean {
  const { texture, renderPipeId, children } = container as Partial<Sprite> & Container;
  const drawsNothing = !renderPipeId || texture === Texture.EMPTY;
  return (drawsNothing || texture?.source?.scaleMode === 'nearest') && children.every(isDrawnOnWholePixels);
}

/** An edge on the middle of a pixel stays there, as a GPU may round it either way. */
function onWholePixels({ x, y, width, height }: Box): Box {
  const round = (edge: number): number => (Math.abs(edge % 1) === 0.5 ? edge : Math.round(edge));
  const corner = { x: round(x), y: round(y) };
  return {
    ...corner,
    width: Math.max(round(x + width) - corner.x, 1),
    height: Math.max(round(y + height) - corner.y, 1),
  };
}
