import * as THREE from 'three';
import { onTestFinished } from 'vitest';
import { borrowCanvas } from './gl.js';

export function createRenderer(width, height) {
  const renderer = new THREE.WebGLRenderer({
    canvas: borrowCanvas('three.js'),
    alpha: true,
    preserveDrawingBuffer: true,
  });
  onTestFinished(() => (renderer.resetState(), renderer.dispose()));
  renderer.setSize(width, height);
  return renderer;
}

/** It sees from −1 to 1 each way. */
export const flatCamera = () => new THREE.OrthographicCamera(-1, 1, 1, -1, -1, 1);

/** A white square of this brightness on a grey of level 141, or on nothing. */
export function lampScene(brightness, isTransparent = false) {
  const scene = new THREE.Scene();
  if (!isTransparent) scene.background = new THREE.Color(0x8d8d8d);
  const color = new THREE.Color().setScalar(brightness);
  return scene.add(new THREE.Mesh(new THREE.PlaneGeometry(0.5, 0.5), new THREE.MeshBasicMaterial({ color })));
}
