// The script of a `RotationPool`'s workers. Importing it in a worker is all that it takes.
import { serve } from './pool/serve.js';

serve();
