# These stand in for Fedora's macros on a system that lacks them.
%{!?python3:%global python3 /usr/bin/python3}
%{!?python3_sitearch:%global python3_sitearch %(%{python3} -c 'import sysconfig; print(sysconfig.get_path("platlib", "posix_prefix", {"platbase": "%{_prefix}"}))')}

Name:           apertium-build
Version:        0.1.0
Release:        1%{?dist}
Summary:        SCons plugin that builds, trims, tests and packages Apertium data
# The owner has not chosen a licence yet, and this file grants none.
License:        LicenseRef-not-chosen
Group:          Development/Tools
Source0:        apertium_build-%{version}.tar.gz

BuildRequires:  gcc-c++
BuildRequires:  python3-devel >= 3.10
BuildRequires:  python3dist(argcomplete) >= 2
BuildRequires:  python3dist(argparse-manpage)
BuildRequires:  python3dist(jinja2) >= 3
BuildRequires:  python3dist(lxml) >= 4.9
BuildRequires:  python3dist(packaging) >= 22
BuildRequires:  python3dist(pip)
BuildRequires:  python3dist(scons) >= 4.4
BuildRequires:  python3dist(watchdog) >= 2.2
BuildRequires:  apertium-devel
BuildRequires:  apertium-lex-tools
BuildRequires:  cg3
BuildRequires:  python3dist(pybind11) >= 2.10
BuildRequires:  python3dist(setuptools) >= 64
BuildRequires:  python3dist(wheel)
Requires:       python3dist(scons) >= 4.4
Recommends:     apertium-devel
Recommends:     apertium-lex-tools
Recommends:     cg3

%description
apertium-build takes the place of Autotools in Apertium's languages and
language pairs. A pair names the languages that it needs. The build compiles
them, trims each analyser to what the pair can translate, and works out the
rest from modes.xml.

%prep
%setup -q -n apertium_build-%{version}

%build
%{?set_build_flags}
%{python3} -m pip wheel --no-build-isolation --no-deps --no-index --wheel-dir wheel .

%install
%{python3} -m pip install --no-deps --no-index --no-compile --target staged wheel/*.whl
install -D staged/bin/apertium-build %{buildroot}%{_bindir}/apertium-build
rm -r staged/bin staged/*.dist-info/RECORD staged/*.dist-info/REQUESTED staged/*.dist-info/direct_url.json
mkdir -p %{buildroot}%{python3_sitearch}
cp -a staged/* %{buildroot}%{python3_sitearch}
cd %{buildroot}%{python3_sitearch}
%{python3} -B -m apertium_build.cli.manual %{buildroot}%{_datadir}
# Fedora's rpmbuild does these two by itself.
%{!?fedora:strip --strip-unneeded apertium_build/fst/core.*.so}
%{!?fedora:gzip -9n %{buildroot}%{_mandir}/man1/*.1}

%check
PYTHONDONTWRITEBYTECODE=1 PYTHONPATH=%{buildroot}%{python3_sitearch} sh debian/tests/new-pair %{python3}

%files
%doc README.md docs
%{_bindir}/apertium-build
%{python3_sitearch}/apertium_build/
%{python3_sitearch}/apertium_build-%{version}.dist-info/
%{_mandir}/man1/apertium-build*.1*
%{_datadir}/bash-completion/completions/apertium-build
%{_datadir}/fish/vendor_completions.d/apertium-build.fish
%{_datadir}/zsh/site-functions/_apertium-build

%changelog
* Mon Dec 21 2026 apertium-build maintainers <apertium-build@example.org> - 0.1.0-1
- Package version 0.1.0.
