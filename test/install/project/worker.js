import { loadModel } from 'ossature/import';
import url from './draco.glb?model';

loadModel(url).then((model) => postMessage(model.bounds.max[1]));
