appId: dev.channelscope.console
artifactName: channelscope-${version}-${os}-${arch}.${ext}
directories:
  buildResources: resources
files:
  - out/**
  - resources/icon.png
  # The command line's own Node, and what only it uses.
  - '!**/node_modules/{node,node-*-*,electron}/**'
  - '!**/node_modules/keytar/{src,script}/**'
# keytar ships a binary for each platform, and SQLite is Electron's own.
npmRebuild: false
asarUnpack:
  - '**/*.node'
electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableCookieEncryption: true
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  grantFileProtocolExtraPrivileges: false
  # Flipping fuses breaks the ad hoc signature that Apple silicon needs.
  resetAdHocDarwinSignature: true
fileAssociations:
  - ext: channelscope
    name: Channelscope capture
    mimeType: application/x-channelscope
    role: Editor
publish: null
mac:
  category: public.app-category.developer-tools
  target:
    - target: dmg
      arch: [arm64, x64]
win:
  target: nsis
nsis:
  oneClick: false
  # Windows registers a file type only for an install for all users.
  perMachine: true
  allowToChangeInstallationDirectory: true
linux:
  category: Development
  executableName: channelscope-desktop
  maintainer: Channelscope
  target: [AppImage, deb]
