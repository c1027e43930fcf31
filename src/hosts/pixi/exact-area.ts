import { Bounds, type Container, type Filter, type FilterSystem } from 'pixi.js';
import type { ResolvedOptions } from '../../api/checks/options.js';
import { boxOf, contains, grow, type Box } from '../../plan/geometry/box.js';
import { centreOf } from '../../plan/layout.js';
import type { Point, Size } from '../../types.js';

/** The one private field of PixiJS that is read. It has no public way to the container that is being filtered. */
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
  const area = exactArea(filter, filters, size, resolution) ?? boxOf(size);
  const scale = resolution / filters.renderer.resolution;
  const inTexture = (point: Point | undefined): Point | undefined =>
    point && { x: area.x + scale * point.x, y: area.y + scale * point.y };
  return { ...options, area, center: inTexture(options.center), pivot: inTexture(options.pivot) };
}

/** Returns undefined where the texture was not made from the container's bounds, as for the filters of a text's style. */
function exactArea(filter: Filter, filters: FilterSystem, size: Size, resolution: number): Box | undefined {
  const { container, bounds: rounded } = (filters as unknown as FilterSystemInside)._activeFilterData ?? {};
  if (!rounded || !container || ![container.filters].flat().includes(filter)) return undefined;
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
