const TEXEL_BYTES = { RGBA8: 4, RGBA16I: 8, RGBA16F: 8, RGBA32F: 16, RGBA32I: 16, RGBA32UI: 16 } as const;

/** Follows the textures of every context from now on, and returns a function that gives their peak in MB since it was last called. */
export function watchTextureMemory(): () => number {
  const prototype = WebGL2RenderingContext.prototype;
  const sizes = new Map<unknown, number>();
  const held = (): number => [...sizes.values()].reduce((sum, size) => sum + size, 0);
  let peak = 0;

  const after = (
    method: keyof WebGL2RenderingContext,
    note: (gl: WebGL2RenderingContext, args: number[]) => void,
  ): void => {
    const original = prototype[method] as (...args: number[]) => void;
    Object.assign(prototype, {
      [method](this: WebGL2RenderingContext, ...args: number[]) {
        original.apply(this, args);
        note(this, args);
        peak = Math.max(peak, held());
      },
    });
  };
  const bytes = (format = 0): number =>
    Object.entries(TEXEL_BYTES).find(
      ([name]) => WebGL2RenderingContext[name as keyof typeof TEXEL_BYTES] === format,
    )?.[1] ?? 4;

  after('texImage2D', (gl, [, , format, width = 0, height = 0]) => {
    sizes.set(gl.getParameter(gl.TEXTURE_BINDING_2D), width * height * bytes(format));
  });
  after('texStorage2D', (gl, [, levels = 1, format, width = 0, height = 0]) => {
    sizes.set(gl.getParameter(gl.TEXTURE_BINDING_2D), width * height * bytes(format) * (levels > 1 ? 4 / 3 : 1));
  });
  after('texStorage3D', (gl, [, , format, width = 0, height = 0, depth = 0]) => {
    sizes.set(gl.getParameter(gl.TEXTURE_BINDING_2D_ARRAY), width * height * depth * bytes(format));
  });
  after('deleteTexture', (_, [texture]) => sizes.delete(texture));

  return () => {
    const megabytes = peak / 1e6;
    peak = held();
    return megabytes;
  };
}
