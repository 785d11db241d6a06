/**
 * npm runs this before it packs or links the package, also when it installs from a git URL, and those need `dist`.
 * It is plain JavaScript because nothing may be installed yet.
 */
import { execFileSync } from 'node:child_process';
import { realpathSync } from 'node:fs';

const {
  npm_command,
  npm_config_global,
  npm_config_local_prefix = '.',
  npm_execpath,
  _PACOTE_NO_PREPARE_,
} = process.env;

// npm hands its --global on to the install that it runs in its temporary clone, which then links that clone in place of
// the package. The result would be a dangling link.
if (_PACOTE_NO_PREPARE_ && npm_config_global === 'true') {
  process.stderr.write(
    'npm cannot build a package from a git URL with --global. Run `npm pack GIT_URL`, and install that file.\n',
  );
  process.exit(1);
}

// npm also runs it after it has installed a checkout's own dependencies. `npm start` and `npm test` build by themselves.
const isOwnInstall =
  ['ci', 'install'].includes(npm_command) &&
  npm_config_global !== 'true' &&
  realpathSync(npm_config_local_prefix) === process.cwd();

if (!isOwnInstall) {
  // The outer command's --global or --dry-run would keep the build's tools from being installed here.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^npm_config_(global|location|dry_run|json)$/i.test(name),
  );
  execFileSync(process.execPath, [npm_execpath, 'run', '--silent', 'build', '--', '--clean'], {
    env: Object.fromEntries(inherited),
    // Scripts read the tarball's name from the standard output of `npm pack`.
    stdio: ['ignore', process.stderr, process.stderr],
  });
}
