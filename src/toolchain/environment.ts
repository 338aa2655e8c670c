// The environment of child processes. It is an allow-list, because a token can have any name.
import { type Host, pathsOf, searchFolders } from "./host.ts";

const allowed = new Set(
  [
    // The system.
    "PATH HOME USER LOGNAME TMPDIR TMP TEMP XDG_CACHE_HOME XDG_CONFIG_HOME",
    "SYSTEMROOT SYSTEMDRIVE WINDIR COMSPEC PATHEXT USERPROFILE HOMEDRIVE HOMEPATH APPDATA LOCALAPPDATA PROGRAMDATA",
    // Go. GOROOT, GOOS and GOARCH are left out: they belong to another Go, or to another machine.
    "GOPATH GOCACHE GOMODCACHE GOTMPDIR GOENV GOFLAGS GOWORK GOEXPERIMENT GOMAXPROCS",
    "GOPROXY GONOPROXY GOPRIVATE GOSUMDB GONOSUMDB GOINSECURE GOVCS GOAUTH",
    // The network, and the way to private modules.
    "HTTP_PROXY HTTPS_PROXY NO_PROXY ALL_PROXY http_proxy https_proxy no_proxy all_proxy",
    "SSL_CERT_FILE SSL_CERT_DIR GIT_SSL_CAINFO NETRC SSH_AUTH_SOCK GIT_SSH_COMMAND",
    // The C compiler and the loader, for the LTSmin plugin.
    "CGO_ENABLED CGO_CFLAGS CGO_CPPFLAGS CGO_CXXFLAGS CGO_LDFLAGS CC CXX AR PKG_CONFIG PKG_CONFIG_PATH",
    "CPATH LIBRARY_PATH LD_LIBRARY_PATH DYLD_LIBRARY_PATH SDKROOT DEVELOPER_DIR MACOSX_DEPLOYMENT_TARGET",
    // The command that starts the ranks of pins2lts-dist.
    "GO2PINS_MPIRUN",
  ].flatMap((names) => names.split(" ")),
);

/** The settings of MPI, and what tells its launcher of a batch job's machines; but no credential among them. */
const isForMpi = (name: string): boolean =>
  /^(OMPI|OPAL|PRTE|PMIX?|HYDRA|MPICH|I_MPI|UCX|FI|SLURM|PBS|LSB)_/.test(name) &&
  !/JWT|TOKEN|SECRET|KEY|PASS|CRED|AUTH/i.test(name);

export function childEnvironment(environment: NodeJS.ProcessEnv, host: Host): Record<string, string> {
  const env: Record<string, string> = {};
  for (const [written, value] of Object.entries(environment)) {
    const name = host.os === "windows" ? written.toUpperCase() : written;
    if (value && (allowed.has(name) || isForMpi(name))) env[name] = value;
  }
  return {
    ...env,
    PATH: searchFolders(env.PATH, host).join(pathsOf(host).delimiter),
    // Otherwise a line of go.mod makes the go command look for another program and run it.
    GOTOOLCHAIN: "local",
    GO111MODULE: "on",
    GOPACKAGESDRIVER: "off",
    GIT_TERMINAL_PROMPT: "0",
  };
}
