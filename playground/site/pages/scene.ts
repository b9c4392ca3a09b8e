import * as THREE from 'three/src/Three.js';
import { css } from '../shared/css.ts';
import { element, page } from '../shared/layout.ts';
import { t } from '../shared/translate.ts';

const frame = css`
  border: 1px solid rgb(200, 210, 215);
`;
const SIZE = 400;

// Picking by name keeps all of three in the bundle, which makes the build a realistic one.
const shape = new URLSearchParams(location.search).get('shape') ?? 'TorusKnot';
const Geometry: new () => THREE.BufferGeometry =
  Reflect.get(THREE, `${shape}Geometry`) ?? THREE.BoxGeometry;
const geometry = new Geometry();
const points = new THREE.WireframeGeometry(geometry).getAttribute('position');
const camera = new THREE.PerspectiveCamera(45, 1);
camera.position.set(2, 2, 5);
camera.lookAt(0, 0, 0);
camera.updateMatrixWorld();

const canvas = element('canvas', { className: frame, width: SIZE, height: SIZE });
const pen = canvas.getContext('2d');
if (!pen) throw new Error('This browser cannot draw on a canvas.');
for (let index = 0; index < points.count; index++) {
  const { x, y } = new THREE.Vector3().fromBufferAttribute(points, index).project(camera);
  pen[index % 2 ? 'lineTo' : 'moveTo'](((1 + x) * SIZE) / 2, ((1 - y) * SIZE) / 2);
}
pen.lineWidth = 0.3;
pen.stroke();

export default (): Node[] =>
  page(t('Scene'), canvas, element('p', {}, `${t('Edges')}: ${points.count / 2}`));
